"""Capacity methods: one file for each, which ends with its METHOD. See docs/architecture.md to add one."""
