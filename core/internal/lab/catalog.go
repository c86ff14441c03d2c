package lab

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Catalog is a set of studies, and answers requests for them. It may be used concurrently.
type Catalog struct {
	Studies []Study
	// Parse reads the model language.
	Parse func(source string) (*model.Model, error)
	// Import translates an .ode file, and returns nil for any other text.
	Import func(source string) (*Imported, error)
	// Rewrite proposes a model for pasted mathematics.
	Rewrite func(source string) string
	// Partial says that there are more studies than these, and that Import and Rewrite are left out. What
	// may need them is answered with ErrBeyond.
	Partial bool
}

// ErrBeyond says that a partial catalog cannot answer, and that the whole one should be asked.
var ErrBeyond = errors.New("this needs a part of Saltus that is not loaded")

// Study returns the study of a name.
func (c *Catalog) Study(name string) (Study, error) {
	var names []string
	for _, s := range c.Studies {
		if names = append(names, s.Name); s.Name == name {
			return s, nil
		}
	}
	if c.Partial {
		return Study{}, ErrBeyond
	}
	slices.Sort(names)
	return Study{}, BadInput("There is no study %q. Choose from %s.", name, strings.Join(names, ", "))
}

// Own returns a request without the options that are foreign to its study.
func (c *Catalog) Own(r Request) Request {
	if study, err := c.Study(r.Study); err == nil {
		r.Options = r.Options.Only(study.AllOptions()...)
	}
	return r
}

// Option returns the first declaration of an option, whose name may be in any case.
func (c *Catalog) Option(name string) (option.Any, error) {
	for _, s := range c.Studies {
		for _, o := range s.AllOptions() {
			if strings.EqualFold(o.Spec().Name, name) {
				return o, nil
			}
		}
	}
	if c.Partial {
		return nil, ErrBeyond
	}
	return nil, BadInput("There is no option %q.", name)
}

// Solve carries out a request. A run that stops early, as by blowing up, is still a result; the
// error is an *InputError, ErrBeyond or that of ctx.
func (c *Catalog) Solve(ctx context.Context, r Request) (Result, error) {
	return c.SolveWithin(ctx, r, maxTotalSteps)
}

// SolveWithin is Solve with another limit on the steps of all trajectories together.
func (c *Catalog) SolveWithin(ctx context.Context, r Request, steps int64) (Result, error) {
	study, err := c.Study(r.Study)
	if err != nil {
		return nil, err
	}
	s, err := c.Prepare(study, r)
	if err != nil {
		return nil, err
	}
	s.budget = &budget{Context: ctx, steps: steps}
	result, err := study.Method.solve(s.budget, s)
	// Whatever a study that was cut off has found or failed at is beside the point.
	if stopped := s.budget.Err(); stopped != nil {
		return nil, stopped
	}
	if err != nil {
		return nil, err
	}
	*result.Head() = s.Header
	return result, nil
}

// Solve is Catalog.Solve for a caller that knows the type of the result.
func Solve[R Result](ctx context.Context, c *Catalog, r Request) (typed R, err error) {
	result, err := c.Solve(ctx, r)
	if err != nil {
		return typed, err
	}
	typed, ok := result.(R)
	if !ok {
		return typed, fmt.Errorf("the study %q gave a %T", r.Study, result)
	}
	return typed, nil
}

// Prepare checks a request's options against a study, and loads its model.
func (c *Catalog) Prepare(study Study, r Request) (*Setting, error) {
	s := &Setting{Catalog: c, Header: Header{Study: r.Study, Variables: []string{}, Warnings: []string{}}}
	declared := study.AllOptions()
	r, foreign, err := c.sortOptions(r, declared)
	if err != nil {
		return nil, err
	}
	if study.Model == Solved && c.Import != nil {
		if r, err = s.importODE(study, r); err != nil {
			return nil, err
		}
	}
	s.Request, s.Options = r, r.Options.Only(declared...)
	for _, o := range declared {
		if err := o.Check(s.Options); err != nil {
			return nil, BadInput("%v", err)
		}
	}
	switch {
	case study.Model == Solved:
		if err = s.load(); err == nil {
			err = c.admit(study, s.Model.Kinds())
		}
	case study.Model == Named && r.Model+r.Source != "":
		s.Source, err = sourceOf(r)
	}
	for _, name := range foreign {
		s.Warn(fmt.Sprintf("option: The study %s has no option %s, so that is ignored.", study.Name, name))
	}
	return s, err
}

// sortOptions spells a request's options as they are declared, and lists those of other studies.
// It refuses any that no study has, so that a misspelt one is not silently ignored.
func (c *Catalog) sortOptions(r Request, declared []option.Any) (spelled Request, foreign []string, err error) {
	own := r.Options.Only(declared...)
	for _, name := range slices.Sorted(maps.Keys(r.Options)) {
		if own[name] != nil || r.Options[name] == nil {
			continue
		}
		o, err := c.Option(name)
		if err != nil {
			return r, nil, err
		}
		r = r.With(option.Entry{Name: name}, option.Entry{Name: o.Spec().Name, Value: r.Options[name]})
	}
	return r, r.Options.Foreign(declared...), nil
}
