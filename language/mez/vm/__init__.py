"""The core operations, and the two engines that run them."""
