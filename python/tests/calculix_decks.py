"""Checks every deck of Debian's calculix-ccx-test: calculix_decks.py [FOLDER]"""

import sys
from collections import Counter
from pathlib import Path

from isopar import Answer, Finding
from isopar.command import joining
from isopar.files import read
from isopar.files.judging import judge

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/doc/calculix-ccx-test/examples/test")
decks, counts = sorted([*folder.glob("*.inp"), *folder.glob("*.inp.gz")]), Counter()
faulty = {}
for path in decks:
    judgement = judge(read(path), 0)
    assert all("restart file" in doubt for doubt in judgement.doubts) and not judgement.unchecked.total(), (
        path,
        judgement.doubts,
        judgement.unchecked,
    )
    for joined in joining.join(judgement):
        found = {
            finding.name: count
            for finding, count in joined.joins.counts().items()
            if count and finding != Finding.UNMERGED
        }
        faulty |= {path.name.split(".")[0]: found} if found else {}
    for group in (group for part in judgement.parts for group in part.groups):
        counts.update((group.role.name, Answer(verdict).name) for verdict in group.verdicts)
print(len(decks), "decks:", dict(counts))
assert len(decks) == 355 and counts["SOLID", "VALID"] + counts["PLANE", "VALID"] == 53_564
assert {verdict for _, verdict in counts} == {"VALID"}
# docs/testing.md explains these.
assert faulty == {
    name: {"OVERLAP": n} for name, n in [("bolt", 96), ("thread", 600), ("contdamp1", 1), ("contdamp2", 1)]
}
