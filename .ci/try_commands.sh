#!/usr/bin/env bash
# Run every command of the `dlo` on PATH, in the current folder.
set -euo pipefail

python - <<'END'
import distributed, ezdxf, numpy
from dlo import *
from seismic import *

time = numpy.arange(0, 4, 0.01)
shaking = numpy.column_stack([time, 0.4 * numpy.sin(4 * numpy.pi * time)])
numpy.savetxt("record.csv", shaking, delimiter=",", header="time (s),acceleration (g)", comments="")
drawing = ezdxf.new(units=6)
drawing.modelspace().add_lwpolyline([(0, 0), (40, 0), (40, 12), (25, 12), (10, 4), (0, 4)], close=True)
drawing.saveas("section.dxf")
END

dlo --version
dlo new wall
dlo check wall.toml
dlo schema wall >schema.json
dlo import section.dxf
dlo solve wall.toml --plot wall.png
dlo assess wall.toml --accuracy draft --report wall.html
dlo size wall.toml --kh 0.15 --step 0.5 --accuracy draft --out sized.toml
dlo thrust wall.toml --kh 0.2 --accuracy draft
dlo newmark record.csv --ky 0.1 --plot sliding.png
dlo sweep wall.toml --vary wall.width=4,5 --accuracy draft --out widths.csv
dlo fragility wall.toml --vary 'backfill.friction_angle=uniform(32,38)' --samples 4 \
    --displacement 0.05 --pga 0.2,0.4 --accuracy draft --out samples.csv
for file in schema.json section.toml wall.png wall.html sized.toml sliding.png widths.csv samples.csv; do
    test -s "$file"
done
python "$(dirname "$0")/try_editor.py" wall.toml
