"""The experiment of Wang, Zheng and Liu (2025), on instances drawn as they describe."""
