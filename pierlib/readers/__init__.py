"""Reads users' files (spreadsheets, CSV and YAML) into validated piers, viaducts and sections."""
