package course

import (
	"math"
	"strings"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// WithPath asks for a Path.
var WithPath = option.Of[bool]{Name: "path", Help: "Give the trajectory too, sampled closely enough to draw."}

// Path samples a trajectory closely enough to be drawn with straight lines.
type Path struct {
	// Names lists the variables, then the named quantities.
	Names []string  `json:"names"`
	T     []float64 `json:"t"`
	// Values[k][i] is Names[k] at T[i].
	Values []lab.Numbers `json:"values"`
	// Jumps lists each i for which sample i is the state just after an impulse, and sample i-1
	// the state just before it.
	Jumps []int `json:"jumps"`
	// Points is set for a map. Its samples are all the generations, and nothing lies between them.
	Points bool `json:"points,omitempty"`
	// Earlier has past values to plot the present ones against: those that a map recalls, or else
	// one for a model of a single variable with generations or a delay.
	Earlier []Earlier `json:"earlier,omitempty"`
}

// Earlier is a variable as it was some time before each sample.
type Earlier struct {
	// Name is such as "x(n-1)" or "x(t - tau)".
	Name   string      `json:"name"`
	Values lab.Numbers `json:"values"`
}

const (
	// Each step is drawn with samplesPerStep segments or more, and a whole run with samplesPerRun.
	samplesPerStep = 6
	samplesPerRun  = 1500
	// A path is thinned at maxSamples, or sooner if they would hold over maxSampled numbers.
	maxSamples, maxSampled = 400_000, 20_000_000
)

// Sampler collects a Path.
type Sampler struct {
	Path
	params, state []float64
	// readings gives the entries of Names, and then those of Earlier.
	readings   *kernel.Function
	generation int
	// previous is the lone variable of a map, a generation ago.
	previous float64
	// opening is the first state, until the run has begun and has a past to read it with.
	opening []float64
	// spacing is the longest time between samples. Only one in stride is taken.
	spacing         float64
	stride, skipped int
	// Shift is added to the times that are listed.
	Shift float64
	// start and length are the times to be covered, and foreseen says that the length is no mere guess.
	start, length float64
	foreseen      bool
}

// NewSampler begins a path of about the given length in time.
func NewSampler(s *lab.Setting, start float64, state []float64, length float64) *Sampler {
	p := &Sampler{params: s.Params, state: make([]float64, len(state)), spacing: length / samplesPerRun, stride: 1, start: start, length: length}
	m, g := s.Model, new(expr.Graph)
	p.generation, p.previous = m.Generation(), math.NaN()
	p.Jumps, p.Points = []int{}, p.generation >= 0
	var readings []*expr.Node
	for i, v := range m.Variables[:m.Declared()] {
		p.Names, readings = append(p.Names, v.Name), append(readings, g.Leaf(expr.Var, i))
	}
	for _, q := range m.Quantities {
		p.Names, readings = append(p.Names, q.Name), append(readings, q.Value)
	}
	names, earlier := earlierOf(m, g)
	for _, name := range names {
		p.Earlier = append(p.Earlier, Earlier{Name: name})
	}
	p.readings, p.Values = kernel.NewFunction(append(readings, earlier...)), make([]lab.Numbers, len(p.Names))
	p.add(start, state)
	return p
}

// Recall lets the samples read the past of the run that they are taken from.
func (p *Sampler) Recall(run *hybrid.Run, start []float64) {
	if len(run.Model.Delays) > 0 {
		p.readings.Outside, p.opening = run.Recall, start
	}
}

// reopen takes the first sample again, if that lacked the past.
func (p *Sampler) reopen() {
	if state := p.opening; state != nil {
		t := p.T[0] - p.Shift
		p.opening = nil
		p.truncate(0)
		p.add(t, state)
	}
}

// earlierOf lists the entries of Path.Earlier. The generation before has no node unless the map recalls it.
func earlierOf(m *model.Model, g *expr.Graph) (names []string, nodes []*expr.Node) {
	for i := m.Declared(); i < len(m.Variables); i++ {
		names, nodes = append(names, m.Variables[i].Name), append(nodes, g.Leaf(expr.Var, i))
	}
	switch first := m.Variables[0]; {
	case len(m.Variables) == 1 && m.Generation() >= 0:
		names = []string{first.Name + "(n-1)"}
	case len(m.Delays) > 0 && first.Rate != nil && (len(m.Variables) == 1 || m.Variables[1].Rate == nil):
		for _, leaf := range expr.Leaves(expr.Past, first.Rate) {
			if variable, delay := leaf.Delayed(); variable == 0 {
				text := m.Delays[delay].Text
				if strings.ContainsAny(text, "+-") {
					text = "(" + text + ")"
				}
				return []string{first.Name + "(t - " + text + ")"}, []*expr.Node{leaf}
			}
		}
	}
	return names, nodes
}

// column counts through Values, and then through Earlier.
func (p *Sampler) column(k int) *lab.Numbers {
	if k < len(p.Values) {
		return &p.Values[k]
	}
	return &p.Earlier[k-len(p.Values)].Values
}

func (p *Sampler) width() int { return len(p.Values) + len(p.Earlier) }

func (p *Sampler) add(t float64, state []float64) {
	if len(p.T) == cap(p.T) {
		p.grow(t)
	}
	p.T = append(p.T, t+p.Shift)
	readings := p.readings.At(t, state, p.params)
	for k := range p.width() {
		value, column := p.previous, p.column(k)
		if k < len(readings) {
			value = readings[k]
		}
		*column = append(*column, value)
	}
}

// Flow samples a step.
func (p *Sampler) Flow(step hybrid.Step) {
	if p.Points {
		return
	}
	p.reopen()
	segments := max(samplesPerStep, math.Ceil((step.To-step.From)/p.spacing))
	for k := 1.0; k <= segments; k++ {
		if p.skipped++; p.skipped >= p.stride {
			p.skipped = 0
			p.add(step.At(k/segments, p.state), p.state)
		}
	}
	if len(p.T)-2*len(p.Jumps) > p.mostFlowing() {
		p.thin()
	}
}

// Entry returns Names[k] at the time t, which is a share of the way through a step, and adds nothing to the path.
func (p *Sampler) Entry(k int, t float64, step hybrid.Step, share float64) float64 {
	step.At(share, p.state)
	return p.readings.At(t, p.state, p.params)[k]
}

// Instant samples a generation, and both sides of each jump.
func (p *Sampler) Instant(now *hybrid.Instant) {
	p.reopen()
	for _, firing := range now.Firings {
		if firing.Impulse == p.generation {
			p.previous = firing.Before[0]
			p.add(now.Arrival.T, firing.After)
		} else {
			p.jump(now.Arrival.T, firing)
		}
	}
}

func (p *Sampler) jump(t float64, event hybrid.Firing) {
	last := len(p.T) - 1
	// The sample at the end of the flow differs from the exact one by rounding only.
	repeated := !p.Points || p.T[last] == t+p.Shift
	if repeated && p.skipped == 0 && last > 0 && (len(p.Jumps) == 0 || p.Jumps[len(p.Jumps)-1] != last) {
		p.truncate(last)
	}
	p.add(t, event.Before)
	p.Jumps, p.skipped = append(lab.Roomy(p.Jumps), len(p.T)), 0
	p.add(t, event.After)
}

func (p *Sampler) truncate(length int) {
	p.T = p.T[:length]
	for k := range p.width() {
		*p.column(k) = (*p.column(k))[:length]
	}
}

// thin drops every other sample, except on either side of a jump, and halves the rate to come.
func (p *Sampler) thin() {
	kept, jump := 0, 0
	for i := range p.T {
		atJump := jump < len(p.Jumps) && i >= p.Jumps[jump]-1
		if i%2 == 1 && !atJump && i < len(p.T)-1 {
			continue
		}
		if atJump && i == p.Jumps[jump] {
			p.Jumps[jump] = kept
			jump++
		}
		p.T[kept] = p.T[i]
		for k := range p.width() {
			values := *p.column(k)
			values[kept] = values[i]
		}
		kept++
	}
	p.truncate(kept)
	p.stride *= 2
}
