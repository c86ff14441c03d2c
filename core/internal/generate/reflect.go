package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// types writes Go's types as the TypeScript types of their JSON.
type types struct {
	// given has the TypeScript for types whose JSON cannot be seen from their fields.
	given map[reflect.Type]string
	// renamed has the names that differ from Go's, and extended the interface that a struct adds to.
	renamed, extended map[reflect.Type]string

	named  map[string]reflect.Type
	text   strings.Builder
	faults []error
}

// way says who writes a message. Go takes any field of a question to be zero if it is left out, so
// the page may; of an answer, Go leaves out only those marked omitempty or omitzero.
type way bool

const answer, question way = false, true

// of returns the TypeScript for a type, and declares the structs in it. A struct that goes both ways
// is declared for the first that it is met in.
func (ts *types) of(t reflect.Type, w way) string {
	if text, ok := ts.given[t]; ok {
		return text
	}
	if t.Kind() != reflect.Pointer && reflect.PointerTo(t).Implements(reflect.TypeFor[json.Marshaler]()) {
		ts.faults = append(ts.faults, fmt.Errorf("%v writes its own JSON, so its TypeScript must be given", t))
	}
	switch t.Kind() {
	case reflect.Bool:
		return "boolean"
	case reflect.String:
		return "string"
	case reflect.Int, reflect.Int64, reflect.Uint8, reflect.Float64:
		return "number"
	case reflect.Interface:
		return "unknown"
	case reflect.Pointer:
		return ts.of(t.Elem(), w)
	case reflect.Slice:
		return listOf(ts.of(t.Elem(), w))
	case reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{ts.of(t.Elem(), w)}, t.Len()), ", ") + "]"
	case reflect.Map:
		return "Record<string, " + ts.of(t.Elem(), w) + ">"
	case reflect.Struct:
		return ts.declare(t, w)
	default:
		ts.faults = append(ts.faults, fmt.Errorf("%v has no TypeScript", t))
		return "never"
	}
}

func listOf(element string) string {
	if strings.Contains(element, " | ") {
		return "(" + element + ")[]"
	}
	return element + "[]"
}

func (ts *types) declare(t reflect.Type, w way) string {
	if t.Name() == "" {
		return "{ " + strings.Join(ts.fields(t, w), " ") + " }"
	}
	name := cmp.Or(ts.renamed[t], strings.ToUpper(t.Name()[:1])+t.Name()[1:])
	if known := ts.named[name]; known != nil {
		if known != t {
			ts.faults = append(ts.faults, fmt.Errorf("%v and %v would both be %s, so one must be renamed", known, t, name))
		}
		return name
	}
	ts.named[name] = t
	head := name
	if base := ts.extended[t]; base != "" {
		head += " extends " + base
	}
	fields := ts.fields(t, w)
	fmt.Fprintf(&ts.text, "export interface %s {\n  %s\n}\n\n", head, strings.Join(fields, "\n  "))
	return name
}

func (ts *types) fields(t reflect.Type, w way) (lines []string) {
	for field := range t.Fields() {
		name, flags, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case name == "-" || !field.IsExported() && !field.Anonymous:
		case field.Anonymous && name == "":
			lines = append(lines, ts.fields(field.Type, w)...)
		case w == question || strings.Contains(flags, "omit"):
			lines = append(lines, fmt.Sprintf("%s?: %s;", cmp.Or(name, field.Name), ts.of(field.Type, w)))
		case field.Type.Kind() == reflect.Pointer:
			lines = append(lines, fmt.Sprintf("%s: %s | null;", cmp.Or(name, field.Name), ts.of(field.Type, w)))
		default:
			lines = append(lines, fmt.Sprintf("%s: %s;", cmp.Or(name, field.Name), ts.of(field.Type, w)))
		}
	}
	return lines
}

// union declares a type of words under its own name.
func union[T ~string](ts *types, words ...T) {
	t := reflect.TypeFor[T]()
	name := cmp.Or(ts.renamed[t], strings.ToUpper(t.Name()[:1])+t.Name()[1:])
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = fmt.Sprintf("%q", word)
	}
	ts.given[t] = name
	fmt.Fprintf(&ts.text, "export type %s = %s;\n\n", name, strings.Join(quoted, " | "))
}
