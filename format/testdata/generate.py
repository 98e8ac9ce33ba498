"""Saves the problem of cleanProblem, in problem_test.go, with SciPy and NumPy."""
import numpy as np
from scipy import io, sparse

p = dict(H=np.array([[2, 0.5], [0.5, 1]]), f=np.array([1, -1]), c=3, pF=np.array([[1], [2]]),
         A=np.array([[1, 3]], dtype=np.int8), b=4.0, pB=np.float32(-1), Ae=np.zeros((0, 2)), be=[],
         lb=np.array([0, -np.inf]), ub=np.array([np.inf, 5]), Ath=np.array([[1], [-1]]),
         bth=np.array([6, 7], dtype=np.uint16), parameter_names="θ", variable_names=["left", "right"])
io.savemat("variables.mat", p, do_compression=True)
io.savemat("struct.mat", {"problem": p | {"variable_names": np.array(["left", "right"], dtype=object)}}, oned_as="column")
np.savez("plain.npz", **p)
np.savez_compressed("compressed.npz", **p | {"H": p["H"].astype(">f8")})

# A matrix that differs from its transpose shows the order of the entries.
a = np.array([[1.0, 0, 3], [0, 5, 6]])
io.savemat("order.mat", {"A": a, "Ae": sparse.csc_matrix(a)})
np.savez("order.npz", A=np.asfortranarray(a), Ae=a)

io.savemat("complex.mat", {"f": 1j})
np.savez("objects.npz", lb=np.array([0, None]))
