"""The method `shared`: no holds, one rule at check-in, and admission by simulating that rule."""
