"""The last stage: file texts become a folder, or are compared with one."""
