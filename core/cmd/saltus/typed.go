package main

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/alecthomas/kong"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
)

// assignments are values by name. Of two for one name, the later holds.
type assignments map[string]float64

// Decode implements kong.MapperValue.
func (a *assignments) Decode(ctx *kong.DecodeContext) error {
	var text string
	if err := ctx.Scan.PopValueInto("name=value", &text); err != nil {
		return err
	}
	if *a == nil {
		*a = assignments{}
	}
	return a.read(text)
}

func (a *assignments) read(text string) error {
	for _, assignment := range splitAssignments(text) {
		name, written, ok := strings.Cut(assignment, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return fmt.Errorf("expected name=value, but found %q", assignment)
		}
		value, err := lab.ParseNumber(written)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		(*a)[lang.Canonical(strings.TrimSuffix(name, "(0)"))] = value
	}
	return nil
}

// splitAssignments cuts only at commas or semicolons that start another assignment. The others stay in a value,
// where they part the arguments of a function or are refused as decimal commas.
func splitAssignments(text string) (list []string) {
	for i, piece := range strings.Split(strings.TrimRight(strings.ReplaceAll(text, ";", ","), ", "), ",") {
		if i == 0 || strings.Contains(piece, "=") {
			list = append(list, piece)
		} else {
			list[len(list)-1] += "," + piece
		}
	}
	return list
}

// ranges are the ends of axes, by name.
type ranges map[string][2]float64

// Decode implements kong.MapperValue.
func (r *ranges) Decode(ctx *kong.DecodeContext) error {
	var text string
	if err := ctx.Scan.PopValueInto("name=low..high", &text); err != nil {
		return err
	}
	if *r == nil {
		*r = ranges{}
	}
	for _, assignment := range splitAssignments(text) {
		name, written, _ := strings.Cut(assignment, "=")
		first, second, _ := strings.Cut(written, "..")
		low, lowErr := lab.ParseNumber(first)
		high, highErr := lab.ParseNumber(second)
		if lowErr != nil || highErr != nil || low >= high {
			return fmt.Errorf("expected a name and a rising range, such as x=0..2, but found %q", assignment)
		}
		parts := strings.Split(strings.TrimSpace(name), ".")
		parts[len(parts)-1] = lang.Canonical(parts[len(parts)-1])
		(*r)[strings.Join(parts, ".")] = [2]float64{low, high}
	}
	return nil
}

// decodeNumber lets every numeric option take a constant expression.
func decodeNumber(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("number", &text); err != nil {
		return err
	}
	value, err := lab.ParseNumber(text)
	target.SetFloat(value)
	return err
}
