"""The search's tuned numbers, each with its reason. They change how long a solve takes, and no truth."""

# ---- How the gap that was asked for is shared out ----

# The solver's own gap, and what tangents and chords may miss.
SOLVER_SHARE = 0.8
MISS_SHARE = 0.1
# The solver's share with bands. They leave a little of the clusters' gap, and a second run starts afresh.
BANDED_SOLVER_SHARE = 0.5
# Without tangents or chords, only rounding stands between the solver's cost and the audit's.
EXACT_SOLVER_SHARE = 0.99
# Where the costs are right and the gap is still open, the solver's gap is divided by this, down to the least.
GAP_DIVISOR = 8
LEAST_GAP = 1e-10
# The open gap is the solver's, and not the clusters', if its own gap is at least this share of it.
SOLVERS_FAULT = 0.1

# ---- The guess ----

# Units, ramps and valve pieces, times the hours. With fewer, the search itself has a schedule in a second.
CHOICES_TO_GUESS = 400
# Spare capacity as a share of the load. The second is tried if the first cannot follow the ramps.
GUESS_MARGINS = (0.02, 0.15)

# ---- The relaxation ----

# A very large relaxation is solved only to a gap, in this range.
RELAXATION_GAPS = (1e-4, 1e-3)

# ---- The first schedule ----

# From this many cells on, rounding the relaxation finds a schedule sooner than the solver does.
CELLS_TO_ROUND = 1000
# Hours on either side of one that the relaxation left undecided, which the rounding leaves open too.
ROUNDING_MARGIN = 2
# A rounding's first schedule within this gap is taken at once, so that the user has one.
GOOD_FIRST_GAP = 8e-4
# A solver under GAMS shows no schedule until it ends. So a short run comes first: its gap and share of time.
SECURING_GAP = 2e-2
SECURING_SHARE = 0.5

# ---- The hour-by-hour bound ----

# Valve pieces of all units and hours. With fewer, the whole model is solved sooner.
HULL_LEAST_PIECES = 300
# It works to no finer gap, as its costs are lines under the true ones. The whole model does the rest.
HULL_FINEST_GAP = 1e-5
# A unit without valve points is seldom on a corner, so it takes this many shares of what the lines may miss.
HULL_SMOOTH_WEIGHT = 4
# The sine's chords take little of it: more of them make no corners, and so no work.
HULL_CHORD_SHARE = 0.03
# Its share of the time that is left, and the same while it has no schedule but the guess.
HULL_TIME_SHARE = 0.9
HULL_BLIND_SHARE = 0.5
# The share of the gap for a MIP over listed commitments. It is small, and its bound is the proof.
HULL_SOLVER_SHARE = 0.1

# Memory: a unit's corners, chords in half an arch, and numbers in a cluster's ways and an hour's trail.
HULL_MOST_CORNERS = 200
HULL_MOST_CHORDS = 128
HULL_MOST_WAY_CELLS = 1_000_000
HULL_MOST_CELLS = 20_000_000
# Pairs of a choice and a way that are priced at once.
HULL_BATCH = 200_000
# Steps of MW in a table of what is to come. Finer ones prune more, and take longer to make.
HULL_TABLE_CELLS = 16384
# Choices that an hour follows at a time. The next is tried only where the last could not prove its cheapest.
HULL_ROOMS = (3_000, 30_000, 300_000)
# Halvings that find an hour's prices, to about a millionth of their range.
HULL_BISECTIONS = 22
# An hour first looks this share of a unit's greatest cost above its floor, and then further, so many times.
HULL_FIRST_BUDGET = 1e-3
HULL_BUDGET_GROWTH = 1.5
HULL_MOST_BUDGETS = 80

# The pay first moves by at most this share of a unit's mean cost, or it swings between extremes.
HULL_BOX = 0.02
# The box doubles after a move that gained this share of what it promised.
HULL_KEPT_PROMISE = 0.8
# Commitments that each hour adds in a round. A round costs far more than a column.
HULL_COLUMNS = 20
# The pay is good enough when it promises less than this share of the gap, or after so many rounds.
HULL_SETTLED = 0.02
HULL_MOST_ROUNDS = 100

# To price one commitment, the pay may move this many boxes. It has mostly settled after so many rounds.
HULL_FAVOUR = 4
HULL_FAVOUR_ROUNDS = 3
# MIPs on the costs that the tried pays prove. Each is slower than the last, and gains less.
HULL_ESTIMATES = 3

# The first lists reach this share of the gap above the bound. Their length grows steeply with it.
HULL_FIRST_SLACK = 0.1
HULL_SLACK_GROWTH = 2.0
# With fewer commitments than this, it grows twice.
HULL_TINY_LISTS = 150
# A quick look for a schedule reaches this many boxes. Further out it is slow, and finds nothing of use.
HULL_PROMISING_BOXES = 8
# Whole lists are not tried further out than this, as they take long to turn out too long.
HULL_LISTED_BOXES = 16
# Lists reach this share of the gap beyond what would prove the best schedule.
HULL_SPARE_SHARE = 0.005
# Commitments in a MIP that takes seconds, and in one that may still end. Each needs room for many dispatches.
HULL_SHORT_LISTS = 2000
HULL_MOST_LISTED = 20_000
HULL_ROOM_PER_LISTED = 100

# ---- Sweeps and spans ----

# Valve pieces of all units and hours. With fewer, the whole model is solved sooner.
SPANS_LEAST_PIECES = 500
# The most of the time that is left for a sweep, which gives nothing unless it gets through the horizon.
SWEEP_SHARE = 0.8
# The same for each run of windows, and for the polishing after them.
WINDOWS_SHARE = 0.4
# A shorter span is solved sooner, but each seam loses a little of the bound. Each span has a thread.
SPAN_HOURS = 6
MOST_SPANS = 24
# The share of them in the next try: four become three, and three become two.
SPANS_KEPT = 0.75
# Without valve points the gap lies in the commitment, whose minimum times reach further.
DAY_SPAN_HOURS = 24

# ---- The whole model ----

# Until there is a schedule to place tangents by, a smaller gap than this is work on the wrong costs.
# That pays only if the gap that was asked for is below the second.
SKETCH_GAP = 2e-4
SKETCH_BELOW = 2e-5
# A run that has found a better schedule is ended after this many seconds, and each next one later.
FIRST_PATIENCE = 12.0
PATIENCE_GROWTH = 4.0
# A model whose relaxation is slow gets this multiple of its time.
PATIENCE_PER_RELAXATION = 20
# The share of it, down to the first patience, while a tree for each day is still to be tried.
PATIENCE_BEFORE_DAYS = 0.4
# A run within this multiple of the gap keeps all of it, as it may well end soon.
NEARLY_PROVEN = 1.5
# With less than this multiple of the patience left, a new run could not catch up.
RESTART_ROOM = 1.5
# A new run starts its tree afresh, which is only worth it for this share of the gap.
MARKED_GAIN = 0.1

# ---- Polishing ----

# A neighbourhood grows while it is solved in half of this time, and shrinks when it is not solved.
POLISH_SECONDS = 2.0
POLISH_GROWTH = 1.15
POLISH_SHRINKAGE = 0.7
# Its gap, and what its tangents may miss. Gains are small beside the cost of the hours that stay.
POLISH_GAP = 1e-6
# Most models are solved within this many seconds, and need no polishing beside them.
POLISH_DELAY = 1.0
# On one core, polishing gives way after this many neighbourhoods without a gain.
POLISH_FAILURES = 6

# ---- The diagnosis ----

# The least breach need not be proven least to be of use.
DIAGNOSIS_GAP = 0.02
DIAGNOSIS_SECONDS = 30.0
