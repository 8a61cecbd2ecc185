"""The `salgado-woo` template: capacity and resistance factors in layered sand and clay."""
