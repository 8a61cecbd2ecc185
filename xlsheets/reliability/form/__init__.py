"""The first-order reliability method."""

from xlsheets.reliability.form.solver import REASONS, FormResult, Status, converged, form, local_design_points, try_form

__all__ = ["REASONS", "FormResult", "Status", "converged", "form", "local_design_points", "try_form"]
