"""A table of layers as engineers type it."""

import pytest

import udfs
from tests.support import is_complaint
from tests.tables.reading import layers, refusal
from xlsheets.site.descriptions import soil_of

CLEAN = [("sand", 0, 3), ("clay", 3, 9)]
ALIKE = [
    "Depth to base (m),Soil|3,sand|9,clay",
    "From,To,Description|0,3,Loose silty SAND|3,9,Stiff sandy CLAY. Sand is fine.",
    "Depth (m),,|From,To,USCS|0,3,SP-SM|3,9,CH",
    "Layer,Depth (m bgl),Soil type|1,0 - 3,sand|2,3.0–9.0,clay",
    "Depth;Soil|0,0 to 3,0 m;Sand|300-900 cm;Clay",
    "Depth,Soil|3,sand|9,clay",
    "Thickness (mm),Soil|3000,sand|6000,clay",
    "Top level,Base level,Soil|12.5,9.5,sand|9.5,3.5,clay",
    "Top (mOD),Bottom (mOD),Soil|1,-2,sand|-2,-8,clay",
    "Ground level = +2.0 m NAP|Bottom (m NAP),Soil|-1,zand|-7,klei",
    "EGL,50|Level of base,Soil|47,sand|41,clay",
    "Bottom,Bottom level,Thickness,Soil|3,7,3,sand|9,1,6,clay",
    "Borehole,Bottom,Soil,su|BH1,3,sand,-|,9,clay,n/a",
]
QUESTIONS = {
    "Bottom level,Soil|9.5,sand": "what is the ground level",
    "Depth,Soil|0,sand|3,clay": "the layers' tops",
    "Depth (mOD),Soil|12,sand": "holds levels",
    "Top,Bottom (ft),Soil|0,10,sand|10,20,clay": 'what unit is "Top" in',
    "Depths in feet|Bottom,Soil,gamma,su|10,clay,120,1000": 'what unit is "gamma" in',
    "Bottom (ft),Soil,gamma (pcf),su|10,clay,120,1000": 'what unit is "su" in',
    "Coordinates in ft|Bottom,Soil|10,clay": "mean that bottom is in ft",
    "Bottom,Soil,su (kN)|10,clay,50": "it must be in kPa",
    "Bottom,Soil,su (remoulded)|10,clay,50": '"remoulded"',
    "Bottom,Soil,γ′|10,clay,9": "effective unit weight",
    "Bottom,Soil,gamma' (kN/m3)|10,clay,9": "effective unit weight",
    "Bottom,Soil,Submerged unit weight|10,clay,9": "effective unit weight",
    "Bottom,Soil|10,SAND and CLAY": 'soil is "SAND and CLAY"',
    "Borehole,Bottom,Soil|,3,sand|B,9,clay": "name no borehole",
}
SOILS = {
    "sand": (
        "Silty SAND",
        "clayey sand with bands of clay",
        "SAND and GRAVEL",
        "sm",
        "Sand, silty",
        "POORLY GRADED SAND (SP)",
    ),
    "clay": (
        "stiff CLAY",
        "Boulder clay",
        "FAT CLAY (CH) w/ roots",
        "CL-ML",
        "Firm sandy CLAY with cobbles of SANDSTONE",
    ),
    "silt": ("Clayey silt, trace sand", "ML", "Schluff"),
    "gravel": ("sandy GRAVEL of sandstone", "BOULDER of dolerite", "GW"),
    "fill": (
        "Made ground",
        "MADE GROUND: stiff CLAY",
        "Dense GRAVEL (Made Ground)",
        "Topsoil",
        "Clay fill",
        '6" ASPHALT',
    ),
    "peat": ("Fibrous PEAT", "Pt"),
    "rock": ("Weak SANDSTONE with clay infill", "weathered mudstone"),
    None: ("Glacial till", "silty SAND to sandy SILT", "No recovery", "Sandstone fragments", "Void with sand", "SC-CL"),
}


@pytest.mark.parametrize("text", ALIKE)
def test_the_same_ground_however_it_is_written(text):
    assert [(layer.soil, layer.top, layer.bottom) for layer in layers(text)] == CLEAN


@pytest.mark.parametrize("text", QUESTIONS)
def test_what_is_in_doubt_is_asked(text):
    assert QUESTIONS[text] in refusal(layers, text)


@pytest.mark.parametrize(
    "text",
    [
        "Bottom (ft),Soil,Unit wt (pcf),su (psf),Modulus (ksf)|10,clay,120,1000,500",
        "Bottom,Soil,γsat,cu,Modulus|ft,,pcf,ksf,tsf|10,clay,120,1,250",
        '"Depths in ft, unit weights in pcf, su in ksf; moduli in psi"|Bottom,Soil,gamma,su,Ed|10,clay,120,1,3472.222',
        "Units: ft / pcf / psf|Bottom,Soil,gamma,su,Ed|10,clay,120,1000,500000",
        "Bottom,Soil,Bulk density,su,Modulus|10',clay,1.922216 Mg/m3,0.5 tsf,23940.13 kPa",
    ],
)
def test_us_units(text):
    (layer,) = layers(text)
    assert layer.bottom == 3.048
    assert layer.figures == pytest.approx({"unit_weight": 18.85050, "su": 47.88026, "soil_modulus_mpa": 23.94013})


def test_a_note_of_depths_leaves_other_lengths_alone():
    (layer,) = layers("Depths in feet|Bottom,Soil,gamma,theta|40,sand,20,1")
    assert (layer.bottom, layer.figures["theta"]) == (12.192, 1)


def test_the_total_unit_weight_may_stand_beside_the_effective():
    assert layers("Bottom,Soil,Effective unit weight,Unit weight|3,sand,9,19")[0].figures == {"unit_weight": 19}


@pytest.mark.parametrize("soil", SOILS)
def test_descriptions(soil):
    assert {text: soil_of(text) for text in SOILS[soil]} == dict.fromkeys(SOILS[soil], soil)


def test_a_pasted_sounding_follows_the_units_in_its_titles():
    def beta(depth_title, depth_size, qc_title, qc_size):
        depths = [[depth_title], *([z / depth_size] for z in range(21))]
        qc = [[qc_title], *([(5 + z / 2) / qc_size] for z in range(21))]
        ground = [["bottom", "soil", "gamma", "cov", "theta"], [20, "sand", 19, 0.2, 1]]
        return udfs.rbd_job_beta("ULS", ground, 1, 0.9, 10, 500, 100, None, depths, qc)

    assert beta("Depth, ft", 0.3048, "qc (tsf)", 0.09576052) == pytest.approx(beta("Depth", 1, "qc", 1))
    assert is_complaint(beta("Depth (kPa)", 1, "qc", 1), "cpt_depths is headed")


@pytest.mark.parametrize(
    "rows", [[["sd"], ["10%"], ["10 %"]], [["sd (%)"], [10], [10]], [["Std dev %"], ["10%"], [10]], [["sd"], [5], [4]]]
)
def test_a_standard_deviation_in_per_cent_is_a_share_of_the_mean(rows):
    start = [["name", "distribution", "mean"], ["R", "normal", 50], ["S", "normal", 40]]
    variables = [first + rest for first, rest in zip(start, rows, strict=True)]
    assert udfs.rbd_form_beta("R-S", variables) == pytest.approx(10 / 41**0.5)


def test_variables_in_per_cent_or_in_two_units():
    def beta(mean, sd, titles=("mean", "sd")):
        return udfs.rbd_form_beta("w-0.2", [["name", "distribution", *titles], ["w", "normal", mean, sd]])

    assert beta("30%", "5%") == pytest.approx(2)
    assert is_complaint(beta("30%", 5, ("mean", "sd %")), "in different ways")
    assert is_complaint(beta(3, 500, ("mean (MN)", "sd (kN)")), "use one unit")
