// Package poincare turns a model into its return map: the one interface that analyses use.
//
// A return is a firing of the section's impulse, whether that is a threshold, a clock or a plain
// section. A Follower watches one trajectory for returns; a Map takes any point of the section to
// its next return, with the exact derivative.
package poincare

import (
	"sync"
	"sync/atomic"

	"saltus/core/internal/expr"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/model"
)

// Dynamics is a model with its compiled forms, each made when first needed. It may be shared.
type Dynamics struct {
	Model *model.Model
	// Flow is the model as written. Returning has a section in any case, and Linear tangents too.
	Flow, Returning, Linear func() *hybrid.System
}

// New returns the dynamics of m.
func New(m *model.Model) *Dynamics {
	lazily := func(options hybrid.Options) func() *hybrid.System {
		return sync.OnceValue(func() *hybrid.System { return hybrid.Compile(m, options) })
	}
	var maxima *model.Impulse
	if len(m.Impulses) == 0 {
		maxima = new(maximaOf(m))
	}
	d := &Dynamics{Model: m, Flow: lazily(hybrid.Options{}), Linear: lazily(hybrid.Options{Probe: maxima, Tangents: true})}
	if d.Returning = d.Flow; maxima != nil {
		d.Returning = lazily(hybrid.Options{Probe: maxima})
	}
	return d
}

// Problem is a model at one setting.
type Problem struct {
	hybrid.Setting
	// Section indexes the system's impulses.
	Section int
	// Cancelled, if set, is asked now and then. Once it gives an error, all waiting for returns ends.
	Cancelled func() error
	// Spent, if set, counts the steps of all who share it.
	Spent *atomic.Int64
}

// maximaOf returns the section that stands in where a model has none.
func maximaOf(m *model.Model) model.Impulse {
	first := m.Variables[0]
	return model.Impulse{
		Text: "the maxima of " + first.Name,
		Threshold: &model.Threshold{
			Left: first.Rate, Right: new(expr.Graph).Const(0),
			LeftText: first.Name + "'", RightText: "0", Direction: model.Falls,
		},
	}
}
