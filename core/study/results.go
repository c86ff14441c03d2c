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
	"saltus/core/internal/studies/curves"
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

// The results and their parts. Each is declared with its study, where its fields are documented.
type (
	// Result is the answer to a Request: a pointer to the type named after the verb, such as *Run or *Sweep.
	Result = lab.Result
	// Header is the part that all results share.
	Header = lab.Header
	// InputError is a fault in the request or the model, as opposed to one in Saltus.
	InputError = lab.InputError
	// Number is a float64 that may be NaN or infinite, which JSON shows as null.
	Number = lab.Number
	// Numbers is a list whose entries JSON treats as Number does.
	Numbers = lab.Numbers
	// Complex is a complex number as its real and imaginary parts.
	Complex = lab.Complex
	// Defaults are the values that a request for this model takes for what it leaves out, and what the page opens
	// with.
	Defaults = lab.Defaults
	// Run is one trajectory.
	Run = run.Result
	// Event is one firing of an impulse.
	Event = run.Event
	// Path samples a trajectory closely enough to be drawn with straight lines.
	Path = course.Path
	// Sweep is an orbit diagram: what the motion settles on, for each value of one parameter.
	Sweep = sweep.Result
	// Column is the long-run behaviour at one value of the parameter.
	Column = sweep.Column
	// Exponent is the largest Lyapunov exponent of the return map.
	Exponent = fate.Exponent
	// Statistics describes an attractor as a manager sees it.
	Statistics = fate.Statistics
	// Behaviour is the kind of motion that a trajectory settles on.
	Behaviour = fate.Behaviour
	// Attractor is something that starts lead to.
	Attractor = fate.Attractor
	// Verdict is the result of "verdict": what the trajectory from the start settles on.
	Verdict = verdict.Result
	// Growth is a geometric one.
	Growth = verdict.Growth
	// Decline is the way in which a species dies out.
	Decline = verdict.Decline
	// Accuracy is the result of "accuracy": how far a run agrees with one at another tolerance.
	Accuracy = accuracy.Result
	// Bias is what a finer step does to the mean of a noisy model, in an Accuracy.
	Bias = accuracy.Bias
	// CheckedRun is one of the two runs of an Accuracy.
	CheckedRun = accuracy.CheckedRun
	// ReturnMap is the result of "map": the graph of a one-dimensional return map.
	ReturnMap = returnmap.Result
	// Curve is the graph of a function.
	Curve = returnmap.Curve
	// FixedPoint is a point of a periodic orbit, on the graph of a return map.
	FixedPoint = returnmap.FixedPoint
	// Orbits is the result of "orbit": the periodic orbits of one order.
	Orbits = orbits.Result
	// Orbit is a periodic orbit.
	Orbit = cycle.Orbit
	// Criterion is the analogue of Poincaré's criterion (Simeonov and Bainov 1988), term by term.
	Criterion = cycle.Criterion
	// Branches is the result of "branch": periodic orbits followed through one parameter.
	Branches = branch.Result
	// Branch is a curve of orbits of one order.
	Branch = branch.Branch
	// BranchNode is one orbit of a branch.
	BranchNode = branch.BranchNode
	// Bifurcation is a point at which a branch changes its nature.
	Bifurcation = branch.Bifurcation
	// Cascade is a sequence of three or more flips, each on the branch born at the one before.
	Cascade = branch.Cascade
	// FollowedEquilibria are the flow's rest points, followed through the parameter.
	FollowedEquilibria = branch.Equilibria
	// EquilibriumBranch is a curve of equilibria.
	EquilibriumBranch = branch.EquilibriumBranch
	// EquilibriumNode is one equilibrium of a branch.
	EquilibriumNode = branch.EquilibriumNode
	// EquilibriumPoint is a bifurcation of equilibria.
	EquilibriumPoint = branch.EquilibriumPoint
	// Lyapunov is the result of "lyapunov".
	Lyapunov = lyapunov.Result
	// Spectrum is the result of "spectrum".
	Spectrum = spectrum.Result
	// Equilibria is the result of "equilibria": the rest points of the flow without impulses.
	Equilibria = equilibria.Result
	// Equilibrium is one rest point.
	Equilibrium = equilibria.Equilibrium
	// Manifold is one side of a saddle's stable or unstable manifold.
	Manifold = equilibria.Manifold
	// Total is a conserved sum of variables.
	Total = equilibria.Total
	// Tangency is the result of "tangency": the orbit that just touches the section's threshold in the plane, with the
	// points that Wei and Chen (2012) name on it.
	Tangency = tangency.Result
	// Chart is the result of "chart": the long-run behaviour over two parameters.
	Chart = chart.Result
	// Cell is one setting of a chart.
	Cell = chart.Cell
	// Curves are bifurcations followed through two parameters.
	Curves = curves.Result
	// BifurcationCurve is a line in the plane of two parameters, along which one bifurcation happens.
	BifurcationCurve = curves.Curve
	// CurveStretch is a part of a curve that is drawn in one way.
	CurveStretch = curves.Stretch
	// CurvePoint is a place on a curve at which a second condition holds.
	CurvePoint = curves.Point
	// Basins is the result of "basins": which attractor each start leads to.
	Basins = basins.Result
	// Grid is a rectangle of trajectories.
	Grid = grid.Grid
	// Theorems is the result of "theorems": a paper's statements, evaluated for the request's setting.
	Theorems = theorems.Result
	// Theorem is one statement of a paper.
	Theorem = theorems.Theorem
	// Condition is one requirement of a theorem.
	Condition = theorems.Condition
	// Twofold is a value by a paper's closed form and by the engine.
	Twofold = theorems.Twofold
	// Mark is a value of a parameter at which a theorem's verdict changes.
	Mark = theorems.Mark
	// ClosedForm is a curve to draw over a plot.
	ClosedForm = theorems.ClosedForm
	// Check is the result of "check", and of "claims", which lists the same without computing it.
	Check = check.Result
	// Claim is something that a paper prints, beside what Saltus finds.
	Claim = check.Claim
	// Description is the result of "describe": what a model contains, for building controls.
	Description = describe.Result
	// Symbol is a name in a model.
	Symbol = describe.Symbol
	// StateInfo describes a variable.
	StateInfo = describe.StateInfo
	// ParameterInfo describes a parameter and the range of its slider.
	ParameterInfo = describe.ParameterInfo
	// ImpulseInfo describes an impulse.
	ImpulseInfo = describe.ImpulseInfo
	// Equation is one typeset statement.
	Equation = describe.Equation
	// Conversion is a model's text in the model language or as a file for XPPAUT.
	Conversion = convert.Result
	// Catalog is the result of "models": the built-in models.
	Catalog = shelf.Result
	// CatalogEntry names one built-in model.
	CatalogEntry = shelf.Entry
	// Window is a part of the plane of two variables.
	Window = geometry.Window
	// Geometry is what lies in a Window, whatever the start.
	Geometry = geometry.Geometry
)
