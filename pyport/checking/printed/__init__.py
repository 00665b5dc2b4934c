"""Printed text as rows of numbers, and the causes that may explain a difference in each."""
