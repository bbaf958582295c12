"""Names for the array types that the engine passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Words = NDArray[np.uint32]
Levels = NDArray[np.uint8]
Indices = NDArray[np.signedinteger]
Flags = NDArray[np.bool_]
