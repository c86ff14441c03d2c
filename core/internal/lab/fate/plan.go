// Package fate follows trajectories into the long run, and describes and measures what they settle on.
package fate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/attractor"
	"saltus/core/internal/hybrid"
	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/poincare"
	"saltus/core/internal/sweep"
)

// UsualReturns are averaged over for one trajectory, and at least LeastMeasured for each of many.
const (
	UsualReturns  = 400
	LeastMeasured = 200
)

// CellTransient returns are dropped in each cell of a grid, which has many more than a diagram has columns.
const CellTransient = 200

// Exhaustive is an option of every study that has Returns.
var Exhaustive = option.Of[bool]{Name: "exhaustive", Help: "Compute every return, with no short cuts."}

// Returns declares how far a study follows each trajectory. Keep may be left out.
type Returns struct{ Transient, Keep option.Of[int] }

// Dropping declares that so many returns are dropped by default.
func Dropping(transient int) Returns {
	return Returns{Transient: option.Of[int]{
		Name: "transient", Placeholder: "K", Default: transient, Max: lab.MaxReturns, Help: "How many returns to drop first.",
	}}
}

// Keeping adds that so many are then kept by default.
func (r Returns) Keeping(keep int, help string) Returns {
	r.Keep = option.Of[int]{Name: "keep", Placeholder: "M", Default: keep, Min: 1, Max: lab.MaxReturns, Help: help}
	return r
}

// InLinks lets links set both.
func (r Returns) InLinks() Returns {
	r.Transient.Link, r.Keep.Link = r.Transient.Name, r.Keep.Name
	return r
}

// Options lists them, with Exhaustive.
func (r Returns) Options() []option.Any {
	if r.Keep.Name == "" {
		return []option.Any{r.Transient, Exhaustive}
	}
	return []option.Any{r.Transient, r.Keep, Exhaustive}
}

// Plan says how far each of count trajectories is followed, unless that is too much work.
func (r Returns) Plan(s *lab.Setting, count int) (sweep.Plan, error) {
	plan := sweep.Plan{
		Count: count, Transient: r.Transient.In(s.Options), Keep: max(r.Keep.In(s.Options), 1),
		Exhaustive: Exhaustive.In(s.Options), Workers: lab.Workers.In(s.Options),
	}
	if _, given := r.Transient.Given(s.Options); !given {
		plan.Horizon = attractor.DefaultHorizon
	}
	returns := float64(count) * float64(plan.Transient+plan.Keep)
	return plan, lab.Within(returns, lab.MaxTotalReturns, "returns in all", "Lower points, transient or keep.")
}

// Settle follows the trajectory from the start through its transient, and hands it to use.
func (r Returns) Settle(ctx context.Context, s *lab.Setting, use func(r *sweep.Result, keep int) error) error {
	plan, err := r.Plan(s, 1)
	if err != nil {
		return err
	}
	keep := plan.Keep
	if d := s.Dynamics; hybrid.Whole && len(d.Model.Delays) > 0 && d.DelaysVanish()(s.Params) {
		// What is said of the result must come from the system that was followed.
		s.Dynamics = d.Undelayed()
		s.Model = s.Dynamics.Model
	}
	plan.Keep, plan.Case = 0, s.OwnCase
	plan.Done = func(_ int, r *sweep.Result) {
		s.Warn(WarningsOf(s, r.Trail)...)
		err = use(r, keep)
	}
	return cmp.Or(sweep.Run(ctx, s.Dynamics, plan), err)
}

// EffortOf is roughly what a trajectory has cost, in plain steps. Unlike a time, it is the same everywhere.
func EffortOf(r *sweep.Result) int {
	// A return, and a step that reads the past, leave the kernel.
	const inGo = 16
	steps := r.Trail.Run.Work
	if len(r.Trail.Run.Model.Delays) > 0 {
		steps *= inGo
	}
	return steps + inGo*r.Trail.Returns
}

// WarningsOf returns those of a trajectory.
func WarningsOf(s *lab.Setting, t *attractor.Trail) []string {
	run := t.Run
	warnings := slices.Clone(run.Warnings)
	if section := t.Section; s.Section >= 0 && section != s.Section {
		warnings = append(warnings, fmt.Sprintf("section: In the long run %s, so the returns are those of “%s”.",
			poincare.Silence(run.System, s.Section, t.Watched() >= 0), run.Impulses[section].Text))
	}
	if trouble := t.Calendar.Trouble; trouble != "" {
		warnings = append(warnings, "period: "+trouble)
	}
	return warnings
}

// WarnOnce adds the first warning of each kind among many trajectories, with its place.
func WarnOnce(s *lab.Setting, warnings [][]string, place func(i int) string) {
	seen := map[string]bool{}
	for i, list := range warnings {
		for _, warning := range list {
			if kind, _, _ := strings.Cut(warning, ":"); !seen[kind] {
				seen[kind] = true
				s.Warn(fmt.Sprintf("%s (First seen at %s.)", warning, place(i)))
			}
		}
	}
}
