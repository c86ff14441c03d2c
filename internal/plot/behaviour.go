package plot

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"saltus/core/study"
	"saltus/internal/chart"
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
func (c class) look(p *chart.Palette) (chart.Tile, string) {
	switch c {
	case highOrder:
		return chart.Tile{Color: p.Orders[c], Name: "9+"}, "order 9 or more"
	case chaos:
		return chart.Tile{Color: p.Chaos, Pattern: chart.Rising, Name: "chaos"}, "chaos"
	case torus:
		return chart.Tile{Color: p.Torus, Pattern: chart.Falling}, "quasi-periodic"
	case atRest:
		return chart.Tile{Color: p.Rest, Name: "at rest"}, "equilibrium"
	case silent:
		return chart.Tile{Color: p.Rest, Pattern: chart.Level, Name: "no impulse"}, "no impulse"
	case unsettled:
		return chart.Tile{Color: p.Unsettled, Name: "?"}, "not settled"
	case fault:
		return chart.Tile{Color: p.Fault, Pattern: chart.Rising | chart.Falling}, "stops early"
	default:
		order := strconv.Itoa(int(c) + 1)
		return chart.Tile{Color: p.Orders[c], Name: order}, "order " + order
	}
}
