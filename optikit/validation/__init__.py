"""The reference cases that `optikit validate` reruns. One file a subject; `catalogue` lists them."""
