"""Rooms ventilated through slots."""
