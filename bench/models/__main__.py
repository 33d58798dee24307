"""Writes a generated model, or a BoxQP, QUBO or max-cut file, as an LP file.

python3 -m models FAMILY-N-PARAMETER-SEED > model.lp
python3 -m models FILE > model.lp
"""

import re
import sys
from pathlib import Path

from . import FAMILIES, applied, families, load, lp_text


def is_model(name: str) -> bool:
    return Path(name).is_file() or bool(re.fullmatch(rf"({'|'.join(FAMILIES)})(-\d+){{3}}", name))


if __name__ == "__main__":
    usage = f"{__doc__}\n{families.__doc__}\n{applied.__doc__}"
    if len(sys.argv) == 1:
        print(usage)
    elif len(sys.argv) == 2 and is_model(sys.argv[1]):
        sys.stdout.write(lp_text(load(sys.argv[1])))
    else:
        sys.exit(usage)
