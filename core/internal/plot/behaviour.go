package plot

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/study"
)

// behaviour says in a few words what a motion settles on. message says why it has no returns.
func behaviour(b study.Behaviour, message string) string {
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

func failed(b study.Behaviour) bool { return b.Regime == "none" && !b.Silent }

// class is a kind of behaviour that has a look of its own. The first are the orders from 1.
type class int

const (
	highOrder class = iota + 8
	chaos
	torus
	atRest
	silent
	unsettled
	fault
	classes
)

func classOf(b study.Behaviour) class {
	switch {
	case b.Silent:
		return silent
	case b.Regime == "periodic":
		return min(class(max(b.Order, 1)-1), highOrder)
	case b.Regime == "chaotic":
		return chaos
	case b.Regime == "quasiperiodic":
		return torus
	case b.Regime == "equilibrium":
		return atRest
	case b.Regime == "unsettled":
		return unsettled
	}
	return fault
}

// look returns the tile of a class, and its words in a legend.
func (c class) look(p *sheet.Palette) (sheet.Tile, string) {
	switch c {
	case highOrder:
		return sheet.Tile{Color: p.Orders[c], Name: "9+"}, "order 9 or more"
	case chaos:
		return sheet.Tile{Color: p.Chaos, Pattern: sheet.Rising, Name: "chaos"}, "chaos"
	case torus:
		return sheet.Tile{Color: p.Torus, Pattern: sheet.Falling}, "quasi-periodic"
	case atRest:
		return sheet.Tile{Color: p.Rest, Name: "at rest"}, "equilibrium"
	case silent:
		return sheet.Tile{Color: p.Rest, Pattern: sheet.Level, Name: "no impulse"}, "no impulse"
	case unsettled:
		return sheet.Tile{Color: p.Unsettled, Name: "?"}, "not settled"
	case fault:
		return sheet.Tile{Color: p.Fault, Pattern: sheet.Rising | sheet.Falling}, "stops early"
	default:
		order := strconv.Itoa(int(c) + 1)
		return sheet.Tile{Color: p.Orders[c], Name: order}, "order " + order
	}
}
