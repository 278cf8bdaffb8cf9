"""Printed springs: advice, stand-ins and calibration."""
