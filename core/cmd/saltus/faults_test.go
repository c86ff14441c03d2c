package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The cases are textbook models with answers from closed forms; each says which in "how".
func TestReferenceCases(t *testing.T) { checkCases(t, "testdata/true.json") }

func checkCases(t *testing.T, file string) {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		ID, Model, Language string
		Args                []string
		Expect              any
		Tolerance           float64
		// Files has the text of each that Args names.
		Files map[string]string
	}
	if err := json.Unmarshal(data, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) {
			t.Parallel()
			model := c.Model
			if strings.Contains(model, "\n") {
				if model = filepath.Join(t.TempDir(), "model.saltus"); c.Language != "" {
					model = strings.TrimSuffix(model, "saltus") + c.Language
				}
				if err := os.WriteFile(model, []byte(c.Model), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			got := fromJSON[any](t, "", c.Args[0]+" "+model+" "+strings.Join(withFiles(t, c.Args[1:], c.Files), " "))
			if !matches(got, c.Expect, c.Tolerance) {
				t.Errorf("want %v, got %.600s", c.Expect, fmt.Sprint(got))
			}
		})
	}
}

// withFiles writes some files, and returns args with their paths in place of their names.
func withFiles(t *testing.T, args []string, files map[string]string) []string {
	args, folder := slices.Clone(args), t.TempDir()
	for i, arg := range args {
		if text, named := files[arg]; named {
			args[i] = filepath.Join(folder, arg)
			if err := os.WriteFile(args[i], []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	return args
}

// matches reports whether a JSON value fits a pattern. An object need only have the pattern's keys,
// and a list of objects the pattern's items.
func matches(got, pattern any, tolerance float64) bool {
	switch want := pattern.(type) {
	case nil:
		return true
	case float64:
		number, ok := got.(float64)
		return ok && math.Abs(number-want) <= tolerance*max(1, math.Abs(want))
	case []any:
		list, ok := got.([]any)
		return ok && matchesList(list, want, tolerance)
	case map[string]any:
		return matchesObject(got, want, tolerance)
	}
	return got == pattern
}

func matchesList(got, want []any, tolerance float64) bool {
	anyOrder := !slices.ContainsFunc(want, func(item any) bool {
		object, ok := item.(map[string]any)
		return !ok || object["near"] != nil
	})
	for i, item := range want {
		fits := func(candidate any) bool { return matches(candidate, item, tolerance) }
		if anyOrder && !slices.ContainsFunc(got, fits) || !anyOrder && (len(got) != len(want) || !fits(got[i])) {
			return false
		}
	}
	return true
}

func matchesObject(got any, want map[string]any, tolerance float64) bool {
	switch {
	case want["not"] != nil:
		return !matches(got, want["not"], tolerance)
	case want["says"] != nil:
		return strings.Contains(fmt.Sprint(got), want["says"].(string))
	case want["near"] != nil:
		number, ok := got.(float64)
		return ok && math.Abs(number-want["near"].(float64)) <= want["within"].(float64)
	case want["through"] != nil:
		line, ok := got.([]any)
		return ok && distance(line, want["through"].([]any)) <= want["within"].(float64)
	case want["only"] != nil:
		list, ok := got.([]any)
		return ok && len(list) == len(want["only"].([]any)) && matches(got, want["only"], tolerance)
	}
	object, ok := got.(map[string]any)
	for key, value := range want {
		ok = ok && object[key] != nil && matches(object[key], value, tolerance)
	}
	return ok
}

// distance is that of a point from a line of straight pieces.
func distance(line, point []any) float64 {
	least := math.Inf(1)
	for i := 1; i < len(line); i++ {
		var along, length, reach float64
		for k, v := range point {
			from, to := line[i-1].([]any)[k].(float64), line[i].([]any)[k].(float64)
			off := v.(float64) - from
			along, length, reach = along+off*(to-from), length+(to-from)*(to-from), reach+off*off
		}
		if length > 0 {
			share := min(max(along/length, 0), 1)
			least = min(least, reach-2*share*along+share*share*length)
		}
	}
	return math.Sqrt(max(least, 0))
}
