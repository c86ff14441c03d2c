package plot

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot/notation"
	"saltus/core/internal/sheet"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/verdict"
	"saltus/internal/scene"
)

// Summary is what the page says about the trajectories in words.
type Summary struct {
	// Sentence tells how the first run went. Notes hold the warnings, and how the others ended.
	Sentence scene.Text `json:"sentence"`
	Notes    []string   `json:"notes"`
	Starts   []Start    `json:"starts"`
	// Verdict says what the first run settles on, and Tables what that costs and yields. They are
	// absent if there is no verdict, or if the run stopped early and it has no more to say.
	Verdict scene.Text `json:"verdict,omitempty"`
	Tables  []Table    `json:"tables,omitempty"`
	// Plain goes before the verdict in everyday words, or before the sentence of a run that stopped early.
	Plain scene.Text `json:"plain,omitempty"`
	// Cautions are the verdict's warnings, which are hidden with it.
	Cautions []string `json:"cautions,omitempty"`
	Stopped  bool     `json:"stopped"`
	// Seconds is how long playing the run should take.
	Seconds float64 `json:"seconds"`
	// Derived has the values that follow from the parameters alone, by name.
	Derived map[string]scene.Text `json:"derived,omitempty"`
	// Comparison is present if other settings are compared.
	Comparison *Comparison `json:"comparison,omitempty"`
}

// Start is where one trajectory begins, with the defaults filled in.
type Start struct {
	State map[string]lab.Number `json:"state"`
	Color string                `json:"color"`
}

// Summarize solves the trajectories of spec and describes them.
func (p *Plotter) Summarize(ctx context.Context, spec Spec) (*Summary, error) {
	j, err := p.job(ctx, spec)
	if err != nil {
		return nil, err
	}
	runs, err := j.Trajectories()
	if err != nil {
		return nil, err
	}
	s := &Summary{Sentence: sentence(p.model, runs[0], spec.Begins()), Notes: []string{}}
	if s.Derived, err = j.derivedValues(); err != nil {
		return nil, err
	}
	s.Stopped = runs[0].Failed()
	if s.Stopped {
		s.Plain = scene.Plain(verdict.Ending(runs[0].Status))
	}
	verdict := Held[*verdict.Result](j, verdict.Name)
	// A verdict that names the motion says more than the run's own reason for stopping.
	if verdict != nil && (!s.Stopped || verdict.Motion != "" || verdict.Ensemble != nil) {
		s.Plain, s.Verdict = p.model.Prose(verdict.Plain), p.model.Prose(verdict.Sentence)
		s.Tables = statistics(p.model, verdict)
	}
	s.Seconds = min(max(0.8*float64(run.Count(runs[0])), 10), 90)
	for i, run := range runs {
		if i > 0 && run.Status != "ok" {
			s.Notes = append(s.Notes, fmt.Sprintf("Start %d: %s", i+1, run.Message))
		}
		s.Notes = withSentences(s.Notes, run.Warnings)
		start := Start{map[string]lab.Number{}, scene.Hex(themeOf(spec).Curve(i))}
		for k, name := range run.Variables {
			if len(run.Path.T) > 0 {
				start.State[name] = lab.Number(run.Path.Values[k][0])
			}
		}
		s.Starts = append(s.Starts, start)
	}
	if verdict != nil {
		// The verdict's own sentence says that the section has changed, or that there is no period.
		others := slices.DeleteFunc(slices.Clone(verdict.Warnings), func(warning string) bool {
			return s.Verdict != nil && (strings.HasPrefix(warning, "section:") || strings.HasPrefix(warning, "period:"))
		})
		s.Cautions = withSentences(slices.Clone(s.Notes), others)[len(s.Notes):]
	}
	all, err := j.compare()
	if all != nil {
		s.Comparison = comparisonOf(all)
	}
	return s, err
}

func sentence(m *notation.Model, r *run.Result, start float64) scene.Text {
	end, count := m.Equalities([]string{"t"}, r.T), run.Count(r)
	switch {
	case r.Status != "ok":
		return scene.Plain(r.Message)
	case len(m.Own()) == 0 && m.Map:
		return slices.Concat(scene.Plain("The map runs up to "), end, scene.Plain("."))
	case len(m.Impulses) == 0:
		return slices.Concat(scene.Plain("The flow runs without impulses up to "), end, scene.Plain("."))
	case count == 0:
		return slices.Concat(scene.Plain("No impulse fires up to "), end, scene.Plain("."))
	case count == 1:
		return slices.Concat(scene.Plain("One impulse fires up to "), end, scene.Plain("."))
	}
	return slices.Concat(scene.Plain(fmt.Sprint(count, " impulses up to ")), end,
		scene.Plain(", about one every "), sheet.Number((r.T-start)/float64(count), 3), scene.Plain("."))
}
