"""Values that satisfy a document's schemas, for the generated tests and the mock."""

from wirewright.samples.sampler import Samples
from wirewright.samples.scalars import NoSample

__all__ = ["NoSample", "Samples"]
