"""The course's programs, one file each, to be read side by side with matlab_ref.

A port never improves on its original. Where that returns something, the port returns the same
bits, and warns if the answer is suspect. Where that hangs or crashes, the port raises.
"""
