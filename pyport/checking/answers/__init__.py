"""Judging two answers to one call: are they the same but for rounding, both valid, or not?"""
