// Package paper reads what models/ holds about a paper, and computes it: formulas in the model
// language, and probes that ask the engine. docs/contributing/papers.md describes the files.
package paper

import (
	"bytes"
	"encoding/json"
	"fmt"

	"saltus/models"
)

// Theory is the content of theory.json.
type Theory struct {
	// Definitions are statements that are added to the model.
	Definitions []string
	Probes      []Probe
	Theorems    []Theorem
	Marks       []Mark
	Curves      []Curve
}

// Theorem is a statement whose conditions are formulas.
type Theorem struct {
	// Title is what it says in plain words, Name its number in the paper, and Text its statement.
	ID, Title, Name, Text, Note string
	// It applies where all of Assume are true, and then holds where all of If are.
	Assume, If   []string
	Holds, Fails string
	// The first of Except that is met overrides the verdict on a theorem that applies.
	Except []struct{ When, Verdict, Say string }
	// Values set a definition's name beside a formula for the engine's own value. A Function is
	// only typeset.
	Values []struct{ Label, Closed, Computed, Function string }
}

// Mark is a value of a parameter that deserves a place on its slider.
type Mark struct{ Param, At, Label, Text, When string }

// Curve is a closed form to draw over the return map, as a formula in the last variable.
type Curve struct{ Label, Formula, From, To, When string }

// Claims is the content of claims.json.
type Claims struct {
	// Probes are those that several claims use.
	Probes map[string]Probe
	Claims []Claim
}

// Claim is something that a paper prints, with the way to compute it.
type Claim struct {
	ID, Place, Text string
	Printed         json.RawMessage
	Set, Init       map[string]float64
	Probes          []Probe
	// Formulas add values to those that the probes read.
	Formulas map[string]string
	// Only names the value that is the whole answer, if one is.
	Only string
	// Expected was computed apart from Saltus.
	Expected  any
	Tolerance Tolerance
	// Agrees is a formula that is true if the print is right.
	Agrees, Show, Cause, Link string
}

// TheoryOf returns a built-in model's theory, which may be empty.
func TheoryOf(model string) (*Theory, error) { return load[Theory](model, "theory.json") }

// ClaimsOf returns a built-in model's claims, which may be none.
func ClaimsOf(model string) (*Claims, error) { return load[Claims](model, "claims.json") }

func load[T any](model, file string) (*T, error) {
	content := new(T)
	data, ok := models.PaperFile(model, file)
	if !ok {
		return content, nil
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(content); err != nil {
		return nil, fmt.Errorf("models/%s/%s: %w", model, file, err)
	}
	return content, nil
}
