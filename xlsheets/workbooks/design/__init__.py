"""The design template: site data in, checked shaft schedule out."""
