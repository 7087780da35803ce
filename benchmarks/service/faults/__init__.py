"""python -m benchmarks.service.faults: clients at work while the service is killed."""
