"""The containers that soundings and boreholes come in: AGS and XML."""
