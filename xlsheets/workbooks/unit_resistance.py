"""Salgado and Woo's unit resistances in cell formulas: a second route that shares no code with the Python one."""


def sand_k(density: str, stress: str, k0: str) -> str:
    return f"0.7*{k0}/EXP(0.2*SQRT({k0}-0.4))*EXP({density}/100*(1.3-0.2*LN({stress}/100)))"


def sand_base(phi: str, density: str, stress: str, k0: str) -> str:
    limit = f"164*EXP(0.1041*{phi}+(0.0264-0.0002*{phi})*{density})*({k0}*{stress}/100)^(0.841-0.0047*{density})"
    return f"0.23*EXP(-0.0066*{density})*{limit}"


def clay_alpha(su: str, stress: str, drop: str) -> str:
    """`drop` is φc − φr,min."""
    ratio, floor = f"(MAX({su},1E-9)/{stress})", f"MAX(0.4,MIN(0.75,1-0.05*{drop}))"
    exponent = f"(0.4+0.3*LN({ratio}))"
    decay = f"IF({drop}>0,EXP(-MIN({stress}/100*{drop}^{exponent},700)),IF({exponent}>0,1,0))"
    return f"{ratio}^(-0.05)*({floor}+(1-{floor})*{decay})"
