// Package behaviour gives words and a look to what a motion settles on.
package behaviour

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"saltus/core/internal/lab/fate"
	"saltus/core/internal/sheet"
)

// Words says in a few words what a motion settles on. message says why it has no returns.
func Words(b fate.Behaviour, message string) string {
	words := b.Regime
	switch b.Regime {
	case "periodic":
		words = fmt.Sprintf("order-%d cycle", b.Order)
	case "quasiperiodic":
		words = "quasi-periodic"
	case "unsettled":
		words = "not settled yet"
	case "none":
		words = cmp.Or(message, "no returns")
		if failed(b) && message == "" {
			words = "stops early: " + b.Status
		}
	}
	if b.Motion != "" {
		words = b.Motion
	}
	if b.Silent {
		words += ", no impulse"
	}
	if len(b.Extinct) > 0 {
		words += ", dying out: " + strings.Join(b.Extinct, ", ")
	}
	return words
}

func failed(b fate.Behaviour) bool { return b.Regime == "none" && !b.Silent }

// Class is a kind of behaviour that has a look of its own. The first are the orders from 1.
type Class int

// The classes besides those orders. Classes counts them all.
const (
	HighOrder Class = iota + 8
	Chaos
	Torus
	AtRest
	Silent
	Unsettled
	Fault
	Classes
)

// ClassOf sorts a behaviour into its class.
func ClassOf(b fate.Behaviour) Class {
	switch {
	case b.Silent:
		return Silent
	case b.Regime == "periodic":
		return min(Class(max(b.Order, 1)-1), HighOrder)
	case b.Regime == "chaotic":
		return Chaos
	case b.Regime == "quasiperiodic":
		return Torus
	case b.Regime == "equilibrium":
		return AtRest
	case b.Regime == "unsettled":
		return Unsettled
	}
	return Fault
}

// Look returns the tile of a class, and its words in a legend.
func (c Class) Look(p *sheet.Palette) (sheet.Tile, string) {
	switch c {
	case HighOrder:
		return sheet.Tile{Color: p.Orders[c], Name: "9+"}, "order 9 or more"
	case Chaos:
		return sheet.Tile{Color: p.Chaos, Pattern: sheet.Rising, Name: "chaos"}, "chaos"
	case Torus:
		return sheet.Tile{Color: p.Torus, Pattern: sheet.Falling}, "quasi-periodic"
	case AtRest:
		return sheet.Tile{Color: p.Rest, Name: "at rest"}, "equilibrium"
	case Silent:
		return sheet.Tile{Color: p.Rest, Pattern: sheet.Level, Name: "no impulse"}, "no impulse"
	case Unsettled:
		return sheet.Tile{Color: p.Unsettled, Name: "?"}, "not settled"
	case Fault:
		return sheet.Tile{Color: p.Fault, Pattern: sheet.Rising | sheet.Falling}, "stops early"
	default:
		order := strconv.Itoa(int(c) + 1)
		return sheet.Tile{Color: p.Orders[c], Name: order}, "order " + order
	}
}
