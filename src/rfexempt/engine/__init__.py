"""Evaluating transmitters and groups into results with traces."""
