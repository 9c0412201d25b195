"""The model in thermosteam, the property engine of BioSTEAM. Only `attach` imports this, when it is given one."""
