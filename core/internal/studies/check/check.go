// Package check sets what the papers print beside what Saltus finds.
package check

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
	"saltus/core/internal/paper"
	"saltus/core/internal/studies/theorems"
	"saltus/models"
)

// Name is the verb, and ListName that which computes nothing.
const (
	Name     = "check"
	ListName = "claims"
)

var only = option.Of[[]string]{Name: "claims", Placeholder: "ID", Usual: "all", Help: "Check only these claims."}

// Study declares the check.
func Study() lab.Study {
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solver(true), report),
		Help:    "Recompute what the papers print, and set it beside the print.",
		Options: []option.Any{only}, Model: lab.Named, Long: true,
	}
}

// List declares the listing of the same claims, which is for scripts.
func List() lab.Study {
	return lab.Study{
		Name: ListName, Method: lab.MethodOf(solver(false), nil),
		Help:    "List what the papers print at once, without computing it.",
		Options: []option.Any{only}, Model: lab.Named,
	}
}

func solver(computes bool) func(context.Context, *lab.Setting) (*Result, error) {
	return func(ctx context.Context, s *lab.Setting) (*Result, error) { return solve(ctx, s, computes) }
}

// filedClaim is a claim with what it needs from its paper.
type filedClaim struct {
	paper.Claim
	model       string
	definitions []string
	shared      map[string]paper.Probe
}

// claimsAskedFor lists the claims of the request's model, or of all models.
func claimsAskedFor(r lab.Request) (claims []filedClaim, err error) {
	names, ids := models.Names(), only.In(r.Options)
	if r.Model != "" || r.Source != "" {
		names = []string{r.Model}
	}
	if len(lab.Set.In(r.Options))+len(lab.Init.In(r.Options)) > 0 {
		return nil, lab.BadInput("A claim has its own parameters and start, so set and init do not apply.")
	}
	for _, name := range names {
		file, err := paper.ClaimsOf(name)
		if err != nil {
			return nil, err
		}
		theory, err := paper.TheoryOf(name)
		if err != nil {
			return nil, err
		}
		for _, claim := range file.Claims {
			if ids == nil || slices.Contains(ids, claim.ID) {
				claims = append(claims, filedClaim{claim, name, theory.Definitions, file.Probes})
			}
		}
	}
	for _, id := range ids {
		if !slices.ContainsFunc(claims, func(c filedClaim) bool { return c.ID == id }) {
			return nil, lab.BadInput("There is no claim %q.", id)
		}
	}
	return claims, nil
}

func solve(ctx context.Context, s *lab.Setting, computes bool) (*Result, error) {
	r := s.Request
	claims, err := claimsAskedFor(r)
	if err != nil {
		return nil, err
	}
	result := &Result{Claims: []Claim{}}
	if len(claims) == 0 {
		s.Warn("claims: This model has no claims to check.")
	}
	for i, c := range claims {
		claim := Claim{ID: c.ID, Model: c.model, Place: c.Place, Text: c.Text, Printed: c.Printed, Cause: c.Cause, Link: c.Link}
		var printed any
		_ = json.Unmarshal(c.Printed, &printed) // It was read as JSON, or is missing.
		claim.Shown[0] = spelled(printed, -1)
		if computes {
			if err := c.compute(theorems.EngineFor(ctx, s), &claim); err != nil {
				return nil, fmt.Errorf("claim %s: %w", c.ID, err)
			}
		}
		if result.Claims = append(result.Claims, claim); r.Progress != nil {
			r.Progress(i+1, len(claims))
		}
	}
	return result, ctx.Err()
}

func (c filedClaim) compute(engine paper.Engine, claim *Claim) (err error) {
	probes := make([]paper.Probe, len(c.Probes))
	for i, probe := range c.Probes {
		if probes[i], err = probe.Extending(c.shared); err != nil {
			return err
		}
	}
	names, formulas := paper.Needs(probes)
	derived := slices.Collect(maps.Keys(c.Formulas))
	formulas = slices.AppendSeq(append(formulas, c.Agrees), maps.Values(c.Formulas))
	read, err := theorems.Readings(c.model)
	if err != nil {
		return err
	}
	all := slices.Concat(names, derived, read)
	sheet, err := paper.NewSheet(c.model, c.definitions, all, formulas)
	if err != nil {
		return err
	}
	readings := sheet.Parameters(c.Set, all)
	for _, probe := range probes {
		if err := probe.Run(engine, sheet, paper.Setting{Model: c.model, Set: c.Set, Init: c.Init}, readings); err != nil {
			return err
		}
	}
	values := sheet.At(readings, 0)
	for name, formula := range c.Formulas {
		if _, _, _, isCondition := paper.Comparison(formula); isCondition {
			readings[name] = values.True(formula)
		} else if value := values.Of(formula); !lab.NotFinite(value) {
			readings[name] = value
		}
	}
	computed := map[string]any{}
	for _, name := range slices.Concat(names, derived) {
		computed[name] = readings[name]
	}
	if claim.Computed = computed; c.Only != "" {
		claim.Computed = computed[c.Only]
	}
	claim.Pass, claim.Agrees = c.Tolerance.Matches(claim.Computed, c.Expected), sheet.At(readings, 0).True(c.Agrees)
	claim.Shown[1] = paper.Fill(c.Show, func(field string) string { return showField(field, readings) })
	return nil
}
