package study

// Result is the answer to a Request: a pointer to the type named after the verb, such as *Run or
// *Sweep. Every result can be marshalled as JSON.
type Result interface {
	// Head returns what all results have in common.
	Head() *Header
}

// Header is the part that all results share.
type Header struct {
	Study string `json:"study"`
	// Variables names the components of every state in the result.
	Variables []string `json:"variables"`
	// Warnings have the form "kind: sentence".
	Warnings []string `json:"warnings"`
}

// Head implements Result.
func (h *Header) Head() *Header { return h }

// InputError is a fault in the request or the model, as opposed to one in Saltus.
type InputError struct {
	// Message names the cause.
	Message string `json:"message"`
	// Line and Column, counted from 1, place a fault in the model's text. Otherwise they are 0.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// EndColumn is the first column after the fault. Columns count characters.
	EndColumn int `json:"endColumn,omitempty"`
	// Fix, unless empty, is the likeliest replacement for the text from Column to EndColumn.
	Fix string `json:"fix,omitempty"`
	// Undefined is the name that has no definition, if that is the fault.
	Undefined string `json:"undefined,omitempty"`
	// Missing, unless empty, is a statement that mends the fault when it is added.
	Missing string `json:"missing,omitempty"`
}

// Run is one trajectory.
type Run struct {
	Header
	// Status is "ok", or says why the run stopped early. Message says it in a sentence.
	Status  string `json:"status"`
	Message string `json:"message"`
	// T and State are where the run ended, after any impulse at that time.
	T     float64   `json:"t"`
	State []float64 `json:"state"`
	// Log10 has the common logarithm of the size of each variable. It is present only if a density
	// has fallen below 1e-300, where State cannot show it.
	Log10  Numbers `json:"log10,omitempty"`
	Events []Event `json:"events"`
	// Path is present if the request asked for it.
	Path *Path `json:"path,omitempty"`
}

// Event is one firing of an impulse.
type Event struct {
	T float64 `json:"t"`
	// Impulse counts from 0 in the order declared.
	Impulse int       `json:"impulse"`
	Before  []float64 `json:"before"`
	After   []float64 `json:"after"`
}

// Path samples a trajectory closely enough to be drawn with straight lines.
type Path struct {
	// Names lists the variables, then the named quantities.
	Names []string  `json:"names"`
	T     []float64 `json:"t"`
	// Values[k][i] is Names[k] at T[i].
	Values []Numbers `json:"values"`
	// Jumps lists each i for which sample i is the state just after an impulse, and sample i-1
	// the state just before it.
	Jumps []int `json:"jumps"`
}

// Sweep is an orbit diagram: what the motion settles on, for each value of one parameter.
type Sweep struct {
	Header
	Param string `json:"param"`
	// Names lists the variables and then the named quantities, if statistics were asked for.
	Names   []string `json:"names,omitempty"`
	Columns []Column `json:"columns"`
}

// Column is the long-run behaviour at one value of the parameter.
type Column struct {
	Value float64 `json:"value"`
	// Status is "ok", or says why the returns ended early. Message says it in a sentence.
	Status  string `json:"status"`
	Message string `json:"message,omitempty"`
	// Regime is "periodic", "chaotic", "quasiperiodic", "equilibrium", "unsettled" or "none".
	Regime string `json:"regime"`
	// Motion names what has no attractor, if it was recognised: "heteroclinic", "growing swings",
	// "geometric growth", "unbounded growth" or "depletion".
	Motion string `json:"motion,omitempty"`
	// Order is the number of returns in a cycle, and 0 unless the regime is periodic. Where the returns
	// are maxima, it counts those of the variable that has fewest.
	Order int `json:"order"`
	// Listed is the number of listed returns in a cycle, if that is more than Order.
	Listed int `json:"listed,omitempty"`
	// Section is the impulse that is listed: another than the one asked for if that one stopped
	// firing, and -1 for the maxima of a variable. MaximaOf names that, unless it is the first.
	Section  int    `json:"section"`
	MaximaOf string `json:"maximaOf,omitempty"`
	// Extinct names the variables that die out.
	Extinct []string `json:"extinct,omitempty"`
	// Before and After are the states on either side of each kept return.
	Before [][]float64 `json:"before"`
	After  [][]float64 `json:"after"`
	// Rest is the state that the motion settled on, if the regime is equilibrium.
	Rest []float64 `json:"rest,omitempty"`
	// These are present if they were asked for and can be had.
	Lyapunov   *Exponent   `json:"lyapunov,omitempty"`
	Statistics *Statistics `json:"statistics,omitempty"`
}
