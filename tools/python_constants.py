"""Prints the header's constants as Python enumerations: python_constants.py HEADER"""

import re
import sys
from pathlib import Path

# Each class takes the constants whose comments start with one of these words, less a prefix.
CLASSES = {
    "Answer": ("Verdict|Place|Outcome", ""),
    "Finding": ("Finding", ""),
    "Freedom": ("Freedom", ""),
    "Kind": ("Kind", ""),
    "Measure": ("Measure", "MEASURE_"),
    "Order": ("Node order", "ORDER_"),
}

header = Path(sys.argv[1]).read_text()
print('"""Generated from the header by `make bindings`."""\n\nfrom enum import IntEnum')
for name, (words, prefix) in CLASSES.items():
    print(f"\n\nclass {name}(IntEnum):")
    for constant, value in re.findall(rf"^#define ISOPAR_{prefix}(\w+) (\d+) +/\* (?:{words})\b", header, re.M):
        print(f"    {constant} = {value}")
