"""The search for a farm's layout. It works on estimates, so whatever it finds is still to be proved by the solver.

Everything is in SI, but hours are hours, and every cost is a yearly one. A place in a field is `u`, in metres along its
rows, and `v`, in rows from the first. A line is a trench across the rows, which is cut into the blocks' manifolds.
"""
