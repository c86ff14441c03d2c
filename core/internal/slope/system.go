package slope

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/kernel"
	"saltus/core/internal/lab"
	"saltus/core/internal/model"
)

// By names what a derivative is taken by: a parameter, or the start value of a variable.
type By struct {
	Start bool
	Index int
}

// Case is the setting at which derivatives are taken.
type Case struct {
	Params, Start []float64
	// From is the time of the start. An Rtol of 0 asks for the usual one.
	From, Rtol float64
}

// none stands for an output or a variable that is not asked for.
const none = -1

// variant says what a system has besides the model and its columns.
type variant struct {
	// integral is an output whose integral is added as the last variable, and maxima a variable whose
	// maxima are added as the last impulse.
	integral, maxima int
}

var plain = variant{none, none}

// cachedSystems is how many stay compiled, so that a search or a slider compiles nothing.
const cachedSystems = 8

type cachedSystem struct {
	model  *model.Model
	key    string
	system func() *hybrid.System
}

var cache struct {
	sync.Mutex
	// recent has the latest last.
	recent []cachedSystem
}

func systemOf(m *model.Model, by []By, v variant) *hybrid.System {
	var options hybrid.Options
	for _, b := range by {
		if b.Start {
			b.Index = hybrid.NoParameter
		}
		options.Columns = append(options.Columns, b.Index)
	}
	if v.maxima != none {
		options.Maxima = &hybrid.Maxima{Variable: v.maxima}
	}
	entry := cachedSystem{m, fmt.Sprint(options.Columns, v), sync.OnceValue(func() *hybrid.System {
		return hybrid.Compile(withIntegral(m, v.integral), options)
	})}
	cache.Lock()
	if i := slices.IndexFunc(cache.recent, func(known cachedSystem) bool { return known.model == m && known.key == entry.key }); i >= 0 {
		entry = cache.recent[i]
	} else if cache.recent = append(cache.recent, entry); len(cache.recent) > cachedSystems {
		cache.recent = slices.Delete(cache.recent, 0, 1)
	}
	cache.Unlock()
	return entry.system()
}

func withIntegral(m *model.Model, output int) *model.Model {
	if output == none {
		return m
	}
	g, longer := new(expr.Graph), *m
	rate := g.Leaf(expr.Var, output)
	if n := len(m.Variables); output >= n {
		rate = m.Quantities[output-n].Value
	}
	longer.Variables = append(slices.Clip(m.Variables), model.Variable{Name: "an integral", Rate: rate, Start: g.Const(0)})
	return &longer
}

// whyInexact says why a model's derivatives cannot be exact, or is empty.
func whyInexact(m *model.Model) string {
	if kinds := m.Kinds() & (model.Delayed | model.Random); kinds != 0 {
		return "A model with " + kinds.Phrase() + " has no exact derivatives here."
	}
	return ""
}

// sizeOf returns a typical size of a parameter or a start, which is never 0.
func sizeOf(m *model.Model, c Case, b By) float64 {
	if b.Start {
		return cmp.Or(math.Abs(c.Start[b.Index]), 1)
	}
	p := m.Parameters[b.Index]
	return cmp.Or(math.Abs(c.Params[b.Index]), max(math.Abs(p.Min), math.Abs(p.Max)), 1)
}

// byParameters returns the derivative of n, which is in g, by each of by. That by a start is 0.
func byParameters(g *expr.Graph, n *expr.Node, by []By) (slopes []*expr.Node) {
	for _, b := range by {
		slope := g.Const(0)
		if !b.Start {
			slope = g.Partial(g.Leaf(expr.Param, b.Index))(n)
		}
		slopes = append(slopes, g.Gated()(slope))
	}
	return slopes
}

// starter says how the start changes with each of by.
type starter struct {
	setting *lab.Setting
	by      []By
	// varied lists the starts in by. follows is the set of those that their formulas decide.
	varied  []int
	follows uint64
	// formulas has each start, and then its derivatives.
	formulas *kernel.Function
}

func newStarter(s *lab.Setting, by []By) *starter {
	st := &starter{setting: s, by: by}
	for _, b := range by {
		if b.Start {
			st.varied = append(st.varied, b.Index)
		}
	}
	var g expr.Graph
	var nodes []*expr.Node
	for i, v := range s.Model.Variables {
		start := g.Rewrite(nil)(v.Start)
		nodes = append(append(nodes, start), byParameters(&g, start, by)...)
		if !s.SetsStart(i) && !slices.Contains(st.varied, i) {
			st.follows |= 1 << i
		}
	}
	st.formulas = kernel.NewFunction(nodes)
	st.formulas.Outside = s.OwnStarts.Outside
	return st
}

// following returns the set of starts that are what their formulas give, and the formulas' values.
func (st *starter) following(c Case) (set uint64, values []float64) {
	values = st.formulas.At(0, nil, c.Params)
	for i, start := range c.Start {
		if start == values[i*(1+len(st.by))] {
			set |= 1 << i
		}
	}
	return set & st.follows, values
}

// slopes writes the start's derivatives, row after row.
func (st *starter) slopes(c Case, slopes []float64) {
	follows, values := st.following(c)
	width, column := len(st.by), make([]float64, len(c.Start))
	for j, b := range st.by {
		clear(column)
		for i := range column {
			if follows>>i&1 == 1 {
				column[i] = values[i*(1+width)+1+j]
			}
		}
		if b.Start {
			column[b.Index] = 1
		}
		for i, slope := range st.setting.Recalling(column, st.varied...) {
			slopes[i*width+j] = slope
		}
	}
}

// moved returns the case with one of by changed, and the starts that follow it.
func (st *starter) moved(c Case, b By, change float64) Case {
	follows, _ := st.following(c)
	c.Params, c.Start = slices.Clone(c.Params), slices.Clone(c.Start)
	if b.Start {
		c.Start[b.Index] += change
	} else {
		c.Params[b.Index] += change
	}
	values := st.formulas.At(0, nil, c.Params)
	for i := range c.Start {
		if follows>>i&1 == 1 {
			c.Start[i] = values[i*(1+len(st.by))]
		}
	}
	st.setting.Recalling(c.Start, st.varied...)
	return c
}
