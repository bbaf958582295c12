"""One module for each container: where its tags are, and which sizes and offsets depend on them."""
