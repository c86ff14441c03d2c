package study

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/course"
	"saltus/core/internal/lab/cycle"
	"saltus/core/internal/lab/fate"
	"saltus/core/internal/lab/geometry"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/studies/accuracy"
	"saltus/core/internal/studies/basins"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/chart"
	"saltus/core/internal/studies/check"
	"saltus/core/internal/studies/convert"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/lyapunov"
	"saltus/core/internal/studies/orbits"
	"saltus/core/internal/studies/returnmap"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/shelf"
	"saltus/core/internal/studies/spectrum"
	"saltus/core/internal/studies/sweep"
	"saltus/core/internal/studies/tangency"
	"saltus/core/internal/studies/theorems"
	"saltus/core/internal/studies/verdict"
)

// Result and its kin are what all results are made of.
type (
	Result     = lab.Result
	Header     = lab.Header
	InputError = lab.InputError
	Number     = lab.Number
	Numbers    = lab.Numbers
	Complex    = lab.Complex
	Defaults   = lab.Defaults
)

// Run and its kin make up the result of "run": one trajectory.
type (
	Run   = run.Result
	Event = run.Event
	Path  = course.Path
)

// Sweep and its kin make up the result of "sweep": an orbit diagram.
type (
	Sweep  = sweep.Result
	Column = sweep.Column
)

// Exponent and its kin describe what trajectories settle on.
type (
	Exponent   = fate.Exponent
	Statistics = fate.Statistics
	Behaviour  = fate.Behaviour
	Attractor  = fate.Attractor
)

// Verdict and its kin make up the result of "verdict": what the trajectory from the start settles on.
type (
	Verdict = verdict.Result
	Growth  = verdict.Growth
	Decline = verdict.Decline
)

// Accuracy and its kin make up the result of "accuracy": how far a run agrees with one at another tolerance.
type (
	Accuracy   = accuracy.Result
	CheckedRun = accuracy.CheckedRun
)

// ReturnMap and its kin make up the result of "map": the graph of a one-dimensional return map.
type (
	ReturnMap  = returnmap.Result
	Curve      = returnmap.Curve
	FixedPoint = returnmap.FixedPoint
)

// Orbits and its kin make up the result of "orbit": the periodic orbits of one order.
type (
	Orbits    = orbits.Result
	Orbit     = cycle.Orbit
	Criterion = cycle.Criterion
)

// Branches and its kin make up the result of "branch": orbits followed through one parameter.
type (
	Branches    = branch.Result
	Branch      = branch.Branch
	BranchNode  = branch.BranchNode
	Bifurcation = branch.Bifurcation
	Cascade     = branch.Cascade
)

// Lyapunov and its kin make up the results of "lyapunov" and "spectrum".
type (
	Lyapunov = lyapunov.Result
	Spectrum = spectrum.Result
)

// Equilibria and its kin make up the results of "equilibria" and "tangency".
type (
	Equilibria  = equilibria.Result
	Equilibrium = equilibria.Equilibrium
	Total       = equilibria.Total
	Tangency    = tangency.Result
)

// Chart and its kin make up the results of "chart" and "basins".
type (
	Chart  = chart.Result
	Cell   = chart.Cell
	Basins = basins.Result
	Grid   = grid.Grid
)

// Theorems and its kin make up the result of "theorems": a paper's statements, evaluated.
type (
	Theorems   = theorems.Result
	Theorem    = theorems.Theorem
	Condition  = theorems.Condition
	Twofold    = theorems.Twofold
	Mark       = theorems.Mark
	ClosedForm = theorems.ClosedForm
)

// Check and its kin make up the result of "check", and of "claims", which lists the same without computing it.
type (
	Check = check.Result
	Claim = check.Claim
)

// Description and its kin make up the result of "describe": what a model contains.
type (
	Description   = describe.Result
	Symbol        = describe.Symbol
	StateInfo     = describe.StateInfo
	ParameterInfo = describe.ParameterInfo
	ImpulseInfo   = describe.ImpulseInfo
	Equation      = describe.Equation
)

// Conversion and its kin make up the results of "convert" and "models".
type (
	Conversion   = convert.Result
	Catalog      = shelf.Result
	CatalogEntry = shelf.Entry
)

// Window and Geometry are the question and the answer of Plane.
type (
	Window   = geometry.Window
	Geometry = geometry.Geometry
)
