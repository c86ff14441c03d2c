package syntax

// File is a parsed model.
type File struct {
	Source
	Statements []Statement
	// Counter is the n in x(n+1). It is "" unless the model is a map.
	Counter string
	// Moving holds the names that, as written, change with time.
	Moving map[string]bool

	declared map[string]bool
}

// Declares reports whether a statement gives name a meaning.
func (f *File) Declares(name string) bool {
	_, declared := f.declared[name]
	return declared
}

// Statement is a *Rate, *Differential, *Step, *History, *Start, *Definition, *Impulse, *Period, *Caption or *Default.
type Statement interface {
	Where() Span
	head() *Head
}

// Head is what all statements have. Its span leaves out the label.
type Head struct {
	Span
	Label string
}

func (h *Head) head() *Head { return h }

// Ident is a name where it is declared or listed, in its canonical spelling.
type Ident struct {
	Span
	Name string
}

// Rate is x' = Value.
type Rate struct {
	Head
	Variable Ident
	Value    Expr
}

// Differential is dx = Value, in which dt and increments such as dW are Names.
type Differential struct {
	Head
	Variable Ident
	Value    Expr
}

// Step is x(n+1) = Value, with the Counter n.
type Step struct {
	Head
	Variable Ident
	Counter  string
	Value    Expr
}

// History is history x = Value.
type History struct {
	Head
	Variable Ident
	Value    Expr
}

// Start is x(0) = Value.
type Start struct {
	Head
	Variable Ident
	Value    Expr
}

// Definition gives a name to a value, or to a function if it has Formals.
type Definition struct {
	Head
	Name    Ident
	Formals []Ident
	// OfTime marks N(t) = Value.
	OfTime bool
	Value  Expr
	// Min and Max are nil unless a range is given.
	Min, Max Expr
}

// Impulse is an occasion with its jumps. One of Left, Every, At and Hazard is set.
type Impulse struct {
	Head
	// Occasion spans from its first word to the colon.
	Occasion Span
	Section  bool

	Left, Right Expr
	// Crossing is Rises, Falls, Crosses, GreaterEq or LessEq.
	Crossing Kind

	Every, From, Until Expr
	At                 []Expr

	Hazard Expr

	Condition, Lag Expr
	Jumps          []Jump
	Stops          bool
}

// Jump gives a variable its new value, or with Change the amount to add.
type Jump struct {
	Variable Ident
	Change   bool
	Value    Expr
}

// Period declares seasons.
type Period struct {
	Head
	Value Expr
}

// Caption is a text about the model.
type Caption struct {
	Head
	// Key is "title", "cite" or "about".
	Key, Text string
}

// Default is a model's choice for something that a request leaves out.
type Default struct {
	Head
	// Key is "until", "sweep", "plot", "view", "show" or "controls".
	Key   string
	Names []Ident
	// Values holds the time after until, or both ends of a sweep.
	Values []Expr
}

// Expr is a *Number, *Name, *Shifted, *Group, *Unary, *Chain, *Power, *Call or *Integral.
type Expr interface{ Where() Span }

// Number is a literal without a sign.
type Number struct {
	Span
	Value float64
	// Digits is the number as written, in ASCII and with any exponent after a small e.
	Digits string
}

// Name is the use of a value. Its Ident leaves out any prime and (t).
type Name struct {
	Span
	Ident Ident
	// Rate marks x', and OfTime x(t).
	Rate, OfTime bool
	// Factor is the group that the name is multiplied by with no sign between, as in x(1 - x).
	// Depending on what the name is, the writer may have meant its value at another time.
	Factor *Group
}

// Shifted is a value at another Time, as in x(t - tau), x(n) and x(n-1).
type Shifted struct {
	Span
	Of   *Name
	Time Expr
	// Next marks x(n+1) in a map.
	Next bool
}

// Group is an expression in parentheses.
type Group struct {
	Span
	Inner Expr
}

// Unary is Plus, Minus or Not before an operand.
type Unary struct {
	Span
	Op      Kind
	Operand Expr
}

// Chain is a run of operators of one precedence, applied from the left. Being flat, a long sum
// makes no deep tree.
type Chain struct {
	Span
	First Expr
	Links []Link
}

// Link is one step of a Chain. A product without a sign has the Op Times too.
type Link struct {
	Op      Kind
	Operand Expr
}

// Power is Base^Exponent.
type Power struct {
	Span
	Base, Exponent Expr
}

// Call applies a function, built in or the model's own.
type Call struct {
	Span
	Function Ident
	Builtin  bool
	Args     []Expr
}

// Integral is integral(Body, Variable, From, To).
type Integral struct {
	Span
	Variable       Ident
	Body, From, To Expr
}

// Parts returns the expressions directly inside e, in the order written.
func Parts(e Expr) []Expr {
	switch e := e.(type) {
	case *Shifted:
		return []Expr{e.Of, e.Time}
	case *Group:
		return []Expr{e.Inner}
	case *Unary:
		return []Expr{e.Operand}
	case *Chain:
		parts := []Expr{e.First}
		for _, link := range e.Links {
			parts = append(parts, link.Operand)
		}
		return parts
	case *Power:
		return []Expr{e.Base, e.Exponent}
	case *Call:
		return e.Args
	case *Integral:
		return []Expr{e.Body, e.From, e.To}
	}
	return nil
}

// Ungroup returns e without the parentheses around it.
func Ungroup(e Expr) Expr {
	for {
		group, ok := e.(*Group)
		if !ok {
			return e
		}
		e = group.Inner
	}
}
