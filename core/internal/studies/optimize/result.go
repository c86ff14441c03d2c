package optimize

import "saltus/core/internal/lab"

// The statuses of a result.
const (
	OK         = "ok"
	Infeasible = "infeasible"
	NoValue    = "novalue"
	// Searching is that of a result that is shown on the way.
	Searching = "searching"
)

// The parts of a search that can be cut short.
const (
	CutOptimum     = "optimum"
	CutPlateau     = "plateau"
	CutTradeOff    = "tradeOff"
	CutBifurcation = "bifurcation"
	CutRivals      = "rivals"
)

// Result is the result of "optimize".
type Result struct {
	lab.Header
	// Status is "ok", "infeasible" if no setting met the constraints, or "novalue" if none could be measured.
	Status string `json:"status"`
	// Goal is "minimize" or "maximize", and Measure is what.
	Goal    string `json:"goal"`
	Measure string `json:"measure"`
	// Best has the value of each thing that varies, and Objective the measure there. They are null unless the
	// status is "ok". If it is "infeasible", Closest is the setting with the least violation.
	Best      map[string]float64 `json:"best"`
	Objective lab.Number         `json:"objective"`
	Closest   *Policy            `json:"closest,omitempty"`
	// Erratic is set if the measure leaps at every change of the best setting, or is an average over chaos.
	Erratic bool `json:"erratic,omitempty"`
	// CutShort lists the parts of the search that were ended early, since their settings took very long to settle.
	CutShort []string `json:"cutShort,omitempty"`
	// Findings say all that matters in sentences. The first is the answer.
	Findings []string `json:"findings"`

	Varied      []Varied     `json:"varied"`
	Constraints []Constraint `json:"constraints"`
	// Others are further local optima, the best first.
	Others []Optimum `json:"others"`
	// LongRun is nil for a random model, and where the measures look only at a run of finite length.
	LongRun *LongRun `json:"longRun,omitempty"`
	// Fresh is the best setting of a random model, measured on other paths than it was chosen by.
	Fresh    *Recheck  `json:"fresh,omitempty"`
	TradeOff *TradeOff `json:"tradeOff,omitempty"`

	// Samples settings were spread over the ranges. Feasible of them met the constraints, and Missing had no value,
	// for the reasons in Gaps. Evaluations counts those of the refinement too.
	Samples     int   `json:"samples"`
	Feasible    int   `json:"feasible"`
	Missing     int   `json:"missing"`
	Gaps        []Gap `json:"gaps"`
	Evaluations int   `json:"evaluations"`

	// Slices has the measure along each range, through the best or closest setting. Map is there if two things vary.
	Slices []Slice `json:"slices"`
	Map    *Map    `json:"map,omitempty"`
}

// Policy is one setting of what varies, with its measure.
type Policy struct {
	Values    map[string]float64 `json:"values"`
	Objective lab.Number         `json:"objective"`
}

// Optimum is a local one. It is Tied if it is as good as the best.
type Optimum struct {
	Policy
	Tied bool `json:"tied"`
}

// Varied is a parameter or a start, with what holds its best value in place.
type Varied struct {
	Name string  `json:"name"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Log is set if the range spans so many decades that it is searched by ratios.
	Log bool `json:"log,omitempty"`
	// Bound is "lower" or "upper" if that end of the range binds.
	Bound string `json:"bound,omitempty"`
	// Edge is "jump" or "gap" if the least change makes the measure jump, or have no value.
	Edge string `json:"edge,omitempty"`
	// Plateau has the ends of the stretch over which it can move alone, at no cost.
	Plateau []float64 `json:"plateau,omitempty"`
}

// Constraint is one at the best or closest setting. It Binds if it is at its limit, or the least change would break it.
type Constraint struct {
	Text  string     `json:"text"`
	Left  lab.Number `json:"left"`
	Right lab.Number `json:"right"`
	Holds bool       `json:"holds"`
	Binds bool       `json:"binds"`
}

// LongRun is what the best setting settles on, and how far that can be relied on.
type LongRun struct {
	// Attractor is such as "order-1 cycle". Multiplier is a cycle's leading one, or else null.
	Attractor  string      `json:"attractor"`
	Multiplier lab.Complex `json:"multiplier"`
	// Bifurcations are the nearest on either side along each range, within a fiftieth of that.
	Bifurcations []Bifurcation `json:"bifurcations"`
	// Rivals are other attractors, which some of Starts other starts lead to. Many is set if there are too many to list.
	Rivals []Rival `json:"rivals"`
	Starts int     `json:"starts"`
	Many   bool    `json:"many,omitempty"`
}

// Bifurcation is a value at which the motion comes to settle on something else, which Beyond describes.
type Bifurcation struct {
	Name   string  `json:"name"`
	Value  float64 `json:"value"`
	Beyond string  `json:"beyond"`
}

// Rival is another attractor at the best setting. Count of the starts lead to it, of which Start is the nearest.
type Rival struct {
	Attractor string             `json:"attractor"`
	Count     int                `json:"count"`
	Start     map[string]float64 `json:"start"`
	Recheck
}

// Recheck is the measure of the best setting in other circumstances, with the constraints that then fail.
type Recheck struct {
	Objective lab.Number `json:"objective"`
	Broken    []string   `json:"broken"`
}

// TradeOff lists feasible settings in which neither the objective nor a second Measure can gain unless the other
// loses. They run from the best in that second one to the best in the objective.
type TradeOff struct {
	Measure string  `json:"measure"`
	Prefer  string  `json:"prefer"`
	Points  []Trade `json:"points"`
}

// Trade is one point of a TradeOff.
type Trade struct {
	Policy
	Against float64 `json:"against"`
}

// Gap counts the samples that had no value for one reason.
type Gap struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
}

// Heights has the measure at some settings, which is null at a gap, and whether each is feasible.
type Heights struct {
	Objective lab.Numbers `json:"objective"`
	Feasible  []bool      `json:"feasible"`
}

// Slice is the measure at rising values of one thing that varies.
type Slice struct {
	Name   string    `json:"name"`
	Values []float64 `json:"values"`
	Heights
}

// Map is the measure on a grid, through which Values runs faster than Values2.
type Map struct {
	Values  []float64 `json:"values"`
	Values2 []float64 `json:"values2"`
	Heights
}

// Names lists what varies.
func (r *Result) Names() (names []string) {
	for _, v := range r.Varied {
		names = append(names, v.Name)
	}
	return names
}

// InOrder lists the values of a setting as Names does.
func (r *Result) InOrder(values map[string]float64) (list []float64) {
	for _, v := range r.Varied {
		list = append(list, values[v.Name])
	}
	return list
}

// Centre is the best setting, or else the closest, or else nil.
func (r *Result) Centre() *Policy {
	if r.Status == OK {
		return &Policy{r.Best, r.Objective}
	}
	return r.Closest
}
