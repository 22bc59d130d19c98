"""Reads the ABI's headers into one model, and writes both bindings' private layers and the C reference from it."""
