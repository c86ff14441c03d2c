package paper

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"saltus/models"
)

// Probe asks the engine for a study, and reads values from its JSON.
type Probe struct {
	// Use names a shared probe, which this one adds to.
	Use string
	// When is a condition without which the probe is left out.
	When string
	// Ask is a request. A text in it that starts with = is a formula.
	Ask map[string]any
	// Add holds statements for the model, such as a section or a running integral.
	Add string
	// Read gives each value's GJSON path, within the part of the result that In picks.
	In   string
	Read map[string]string
}

// Engine answers a request, both as JSON.
type Engine func(request []byte) ([]byte, error)

// Extending returns p on top of the shared probe that it names.
func (p Probe) Extending(shared map[string]Probe) (Probe, error) {
	base, ok := shared[p.Use]
	if !ok && p.Use != "" {
		return p, fmt.Errorf("there is no shared probe %q", p.Use)
	}
	read := map[string]string{}
	maps.Copy(read, base.Read)
	maps.Copy(read, p.Read)
	return Probe{When: p.When, Ask: merged(base.Ask, p.Ask), Add: cmp.Or(p.Add, base.Add), In: cmp.Or(p.In, base.In), Read: read}, nil
}

func merged(under, over map[string]any) map[string]any {
	all := map[string]any{}
	maps.Copy(all, under)
	for key, value := range over {
		if inner, ok := value.(map[string]any); ok {
			below, _ := all[key].(map[string]any)
			value = merged(below, inner)
		}
		all[key] = value
	}
	return all
}

// Needs lists the names that probes read and the formulas that they use.
func Needs(probes []Probe) (names, formulas []string) {
	for _, p := range probes {
		names, formulas = slices.AppendSeq(names, maps.Keys(p.Read)), append(formulas, p.When)
		substituted(p.Ask, func(formula string) float64 {
			formulas = append(formulas, formula)
			return 0
		})
	}
	return names, formulas
}

func substituted(ask map[string]any, compute func(formula string) float64) map[string]any {
	filled := map[string]any{}
	for key, value := range ask {
		filled[key] = value
		switch value := value.(type) {
		case map[string]any:
			filled[key] = substituted(value, compute)
		case string:
			if formula, ok := strings.CutPrefix(value, "="); ok {
				filled[key] = compute(formula)
			}
		}
	}
	return filled
}

// Setting is where probes start from.
type Setting struct {
	Model     string
	Set, Init map[string]float64
}

func object(values map[string]float64) map[string]any {
	o := map[string]any{}
	for name, value := range values {
		o[name] = value
	}
	return o
}

// Run adds what the probe reads to readings. A list is appended to one of the same name.
func (p Probe) Run(engine Engine, sheet *Sheet, at Setting, readings Readings) error {
	values, defined := sheet.At(readings, 0), true
	ask := substituted(p.Ask, func(formula string) float64 {
		value := values.Of(formula)
		defined = defined && !math.IsNaN(value) && !math.IsInf(value, 0)
		return value
	})
	if !values.True(p.When) || !defined {
		return nil
	}
	ask = merged(map[string]any{"model": at.Model, "set": object(at.Set), "init": object(at.Init)}, ask)
	if p.Add != "" {
		source, _ := models.Source(fmt.Sprint(ask["model"]))
		ask["model"], ask["source"] = "", source+"\n"+p.Add
	}
	request, err := json.Marshal(ask)
	if err != nil {
		return err
	}
	answer, err := engine(request)
	if err != nil {
		return err
	}
	part := get(gjson.ParseBytes(answer), cmp.Or(p.In, "@this"))
	for name, path := range p.Read {
		value := get(part, path).Value()
		earlier, _ := readings[name].([]any)
		if list, ok := value.([]any); ok && earlier != nil {
			value = slices.Concat(earlier, list)
		}
		readings[name] = value
	}
	return nil
}
