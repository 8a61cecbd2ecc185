"""The `misra-roberts` template: settlement by the t–z model, and its reliability."""
