"""The `full` fidelity: steady turbulent flow and heat in two dimensions, with buoyancy."""
