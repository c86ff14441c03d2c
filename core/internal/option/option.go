// Package option declares the options of studies and views. One declaration gives the key in a
// request, the command's flag and its help, the link key, the bounds and the row in the manual.
package option

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Value is what an option can hold.
type Value interface {
	int | float64 | bool | string | []string | []float64 | map[string]float64
}

// Kind names the type of a Value for those who cannot see it: the page, and the command's parser.
type Kind string

// The kinds, in the order of Value's types.
const (
	Count   Kind = "count"
	Number  Kind = "number"
	Flag    Kind = "flag"
	Word    Kind = "word"
	Words   Kind = "words"
	Numbers Kind = "numbers"
	ByName  Kind = "values"
)

// File is the placeholder of an option that holds a file's text, for which the command takes the file's name.
const File = "FILE"

// Of declares an option whose values have the type T. Options of the same name must have the same
// type and flag in all studies and views, and the same link key or none.
type Of[T Value] struct {
	// Name is the key in a request's JSON.
	Name string
	// Flag is the command's, if that is not Name with hyphens, as max-order is for maxOrder.
	Flag string
	// Link is the key that sets it in a link. Without one, the page leaves it to its default.
	Link string
	// Placeholder stands for the value in Help, which is one or two whole sentences.
	Placeholder, Help string
	// Default holds unless it depends on the model. Usual then says it in words.
	Default T
	Usual   string
	// Min and Max bound a number, or the length of a list of numbers, unless both are 0.
	Min, Max float64
	// Choices are the words allowed, unless there are none.
	Choices []string
	// Names says that its words or keys are names in the model, which may be spelled in several ways.
	Names bool
}

// Spec is a declaration without its type. The fields are those of Of, with Flag filled in.
type Spec struct {
	Name, Flag, Link         string
	Placeholder, Help, Usual string
	Kind                     Kind
	// Default is nil if Usual stands for it, or if it is empty or false.
	Default  any
	Min, Max float64
	Choices  []string
	Names    bool
}

// Any is an option of any type.
type Any interface {
	Spec() Spec
	// Check says in a sentence why the option's entry in values is not allowed. It is nil if that is
	// allowed or absent.
	Check(values Values) error
	// Typed converts an entry to the option's type, or says why it cannot.
	Typed(entry any) (any, error)
}

// Given returns the option's entry in values, if that is there and has its type.
func (o Of[T]) Given(values Values) (value T, given bool) { return as[T](values[o.Name]) }

// In returns the option's entry in values, or else its default.
func (o Of[T]) In(values Values) T { return o.Or(values, o.Default) }

// Or returns the option's entry in values, or else the fallback.
func (o Of[T]) Or(values Values, fallback T) T {
	if value, given := o.Given(values); given {
		return value
	}
	return fallback
}

// Is returns an entry for Values.With.
func (o Of[T]) Is(value T) Entry { return Entry{o.Name, value} }

// Spec implements Any.
func (o Of[T]) Spec() Spec {
	s := Spec{
		Name: o.Name, Flag: o.Flag, Link: o.Link, Placeholder: o.Placeholder, Help: o.Help, Usual: o.Usual,
		Kind: kindOf(o.Default), Min: o.Min, Max: o.Max, Choices: o.Choices, Names: o.Names,
	}
	if s.Flag == "" {
		s.Flag = hyphenated(o.Name)
	}
	if o.Usual == "" && !isZero(o.Default) {
		s.Default = o.Default
	}
	return s
}

// Check implements Any.
func (o Of[T]) Check(values Values) error {
	entry := values[o.Name]
	if entry == nil {
		return nil
	}
	value, err := o.Typed(entry)
	if err != nil {
		return err
	}
	return o.Spec().check(value)
}

// Typed implements Any.
func (o Of[T]) Typed(entry any) (any, error) {
	value, fits := as[T](entry)
	if !fits {
		return nil, refusal(fmt.Sprintf("The option %q cannot be the %s given.", o.Name, typeInWords(entry)))
	}
	return value, nil
}

func (s Spec) check(value any) error {
	bounded := s.Min != 0 || s.Max != 0
	switch value := value.(type) {
	case int:
		if bounded {
			return Between(s.Flag, value, int(s.Min), int(s.Max))
		}
	case float64:
		if bounded {
			return Between(s.Flag, value, s.Min, s.Max)
		}
	case []float64:
		if bounded && float64(len(value)) > s.Max || slices.ContainsFunc(value, func(v float64) bool { return math.IsNaN(v - v) }) {
			return refusal(fmt.Sprintf("The option %s must list at most %d finite numbers.", s.Flag, int(s.Max)))
		}
	case string:
		return s.choose(value)
	case []string:
		for _, word := range value {
			if err := s.choose(word); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s Spec) choose(word string) error {
	if s.Choices == nil || slices.Contains(s.Choices, word) {
		return nil
	}
	return refusal(fmt.Sprintf("There is no %s %q. Choose from %s.", s.Name, word, strings.Join(slices.Sorted(slices.Values(s.Choices)), ", ")))
}

// Between checks bounds that depend on the model, with the words of those that do not.
func Between[T int | float64](flag string, value, low, high T) error {
	if low <= value && value <= high {
		return nil
	}
	return refusal(fmt.Sprintf("The option %s is %v, but must be between %v and %v.", flag, value, low, high))
}

// refusal is a whole sentence for the user.
type refusal string

func (r refusal) Error() string { return string(r) }

func hyphenated(name string) string {
	var flag strings.Builder
	for _, r := range name {
		if unicode.IsUpper(r) {
			flag.WriteByte('-')
		}
		flag.WriteRune(unicode.ToLower(r))
	}
	return flag.String()
}

func kindOf(value any) Kind {
	switch value.(type) {
	case int:
		return Count
	case float64:
		return Number
	case bool:
		return Flag
	case string:
		return Word
	case []string:
		return Words
	case []float64:
		return Numbers
	}
	return ByName
}

// DefaultInWords is for help and the manual. It is empty if there is nothing to say.
func (s Spec) DefaultInWords() string {
	if s.Default != nil {
		return fmt.Sprint(s.Default)
	}
	return s.Usual
}
