"""The emit stage: records in, file texts out."""
