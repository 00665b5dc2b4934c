"""Recording what the engine does with a program. All of this runs in a worker, on copies."""
