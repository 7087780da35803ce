"""The method `shared`: no holds, and admission by simulating the yard's queue."""
