package study

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/paper"
	"saltus/models"
)

// filedClaim is a claim with what it needs from its paper.
type filedClaim struct {
	paper.Claim
	model       string
	definitions []string
	shared      map[string]paper.Probe
}

// claimsAskedFor lists the claims of the request's model, or of all models.
func claimsAskedFor(r Request) (claims []filedClaim, err error) {
	names := models.Names()
	if r.Model != "" || r.Source != "" {
		if _, err := sourceOf(r); err != nil {
			return nil, err
		}
		names = []string{r.Model}
	}
	if len(r.Set)+len(r.Init) > 0 {
		return nil, badInput("A claim has its own parameters and start, so set and init do not apply.")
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
			if r.Claims == nil || slices.Contains(r.Claims, claim.ID) {
				claims = append(claims, filedClaim{claim, name, theory.Definitions, file.Probes})
			}
		}
	}
	for _, id := range r.Claims {
		if !slices.ContainsFunc(claims, func(c filedClaim) bool { return c.ID == id }) {
			return nil, badInput("There is no claim %q.", id)
		}
	}
	return claims, nil
}

func solveCheck(ctx context.Context, r Request) (Result, error) {
	claims, err := claimsAskedFor(r)
	if err != nil {
		return nil, err
	}
	result := &Check{Header: Header{Study: r.Study, Variables: []string{}, Warnings: []string{}}, Claims: []Claim{}}
	if len(claims) == 0 {
		result.Warnings = append(result.Warnings, "claims: This model has no claims to check.")
	}
	for i, c := range claims {
		claim := Claim{ID: c.ID, Model: c.model, Place: c.Place, Text: c.Text, Printed: c.Printed, Cause: c.Cause, Link: c.Link}
		var printed any
		_ = json.Unmarshal(c.Printed, &printed) // It was read as JSON, or is missing.
		claim.Shown[0] = spelled(printed, -1)
		if r.Study == "check" {
			if err := c.compute(engineFor(ctx, r.Workers), &claim); err != nil {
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
	theory, err := theoryOf(c.model)
	if err != nil {
		return err
	}
	all := slices.Concat(names, derived)
	if theory != nil {
		all = append(all, theory.readings...)
	}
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
		} else if value := values.Of(formula); !notFinite(value) {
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

// showField spells a reading. "stable?yes:no" chooses words by it, and "mu:3" gives the digits.
func showField(field string, readings paper.Readings) string {
	if name, words, isChoice := strings.Cut(field, "?"); isChoice {
		yes, no, _ := strings.Cut(words, ":")
		if readings[name] == true {
			return yes
		}
		return no
	}
	name, figures, _ := strings.Cut(field, ":")
	significant := 7
	if len(figures) == 1 {
		significant = int(figures[0] - '0')
	}
	return spelled(readings[name], significant)
}

func spelled(value any, significant int) string {
	var parts []string
	switch value := value.(type) {
	case nil:
		return "none"
	case float64:
		return digits(value, significant)
	case []any:
		for _, entry := range value {
			parts = append(parts, spelled(entry, significant))
		}
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			parts = append(parts, strings.ReplaceAll(name, "_", " ")+": "+spelled(value[name], significant))
		}
	default:
		return fmt.Sprint(value)
	}
	return strings.Join(parts, ", ")
}
