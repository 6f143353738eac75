"""Distributed generation."""
