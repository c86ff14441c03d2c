package orbit

import (
	"context"
	"math"
	"slices"
	"testing"
)

func (f *Family) traced(t *testing.T, state ...float64) *Branch {
	t.Helper()
	b := f.Trace(t.Context(), f.refined(t, state...), f.Problem.Params[0], nil)
	if b == nil {
		t.Fatal("no branch")
	}
	return b
}

type landmark struct {
	kind  Kind
	value float64
}

// wantBranch checks a branch's ends and all its bifurcations, in order, and returns those.
func wantBranch(t *testing.T, b *Branch, ends [2]End, want ...landmark) []*Node {
	t.Helper()
	nodes := slices.DeleteFunc(slices.Clone(b.Nodes), func(n *Node) bool { return n.Kind == "" })
	var got []landmark
	for _, n := range nodes {
		got = append(got, landmark{n.Kind, n.Value})
	}
	same := func(a, b landmark) bool { return a.kind == b.kind && math.Abs(a.value-b.value) < 1e-9 }
	if b.Ends != ends || !slices.EqualFunc(got, want, same) {
		t.Fatalf("got %v with the ends %v, want %v with %v", got, b.Ends, want, ends)
	}
	return nodes
}

func TestTheQuadraticMapFoldsAndFlipsTwice(t *testing.T) {
	f := familyOf(t, quadratic, 0.2, -1, 1.3)
	b := f.traced(t, 0.2)
	nodes := wantBranch(t, b, [2]End{EndOfRange, EndOfRange}, landmark{Fold, -0.25}, landmark{Flip, 0.75})
	for _, n := range b.Nodes {
		x := n.Points()[0].Value(0)
		near(t, "a", n.Value, x*x+x, 1e-9)
	}
	children := f.Fork(t.Context(), nodes[1], nil)
	if len(children) != 1 {
		t.Fatalf("%d branches are born at the flip", len(children))
	}
	wantBranch(t, children[0], [2]End{End(Flip), EndOfRange}, landmark{Flip, 1.25})
	for _, n := range children[0].Nodes {
		near(t, "the multiplier of order 2", real(n.Multipliers[0]), 4*(1-n.Value), 1e-7)
	}
}

func TestAnIsolaIsALoop(t *testing.T) {
	f := familyOf(t, drifting+"x - (x^2 + a^2 - 1)/4", 0, -2, 2)
	wantBranch(t, f.traced(t, 1), [2]End{Loop, Loop}, landmark{Fold, 1}, landmark{Fold, -1})
}

func TestCrossingBranchesAreTranscritical(t *testing.T) {
	// The fixed points are 1 and 1 + a.
	f := familyOf(t, drifting+"x + (x - 1)*(1 + a - x)", 0.3, -0.5, 0.5)
	wantBranch(t, f.traced(t, 1.3), [2]End{EndOfRange, EndOfRange}, landmark{Transcritical, 0})
}

func TestAHarvestedStockEndsOnTheEmptyState(t *testing.T) {
	f := familyOf(t, harvested, 0.3, 0.1, 0.9)
	b := f.traced(t, harvestedStock(0.3))
	wantBranch(t, b, [2]End{EndOfRange, End(Transcritical)})
	last := b.Nodes[len(b.Nodes)-1]
	empty, err := f.Parent(last, b.Ends[1])
	if err != nil {
		t.Fatal(err)
	}
	wantBranch(t, f.Trace(t.Context(), empty, last.Value, nil), [2]End{EndOfRange, EndOfRange}, landmark{Transcritical, 1 - math.Exp(-1)})
}

func TestATurningPairCrossesAtATorusPoint(t *testing.T) {
	// The multipliers are exp(a ± i) / 2.
	f := familyOf(t, "a = 0; x' = a*x - y; y' = x + a*y; x(0) = 1; y(0) = 0; every 1: x -> x/2 + 1, y -> y/2", 0, -1, 1)
	wantBranch(t, f.traced(t, 1, 1), [2]End{EndOfRange, EndOfRange}, landmark{Torus, math.Ln2})
}

func TestACancelledBranchIsLost(t *testing.T) {
	f := familyOf(t, quadratic, 0.2, -1, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	b := f.Trace(ctx, f.refined(t, 0.2), 0.2, nil)
	if len(b.Nodes) != 1 || b.Ends != [2]End{Lost, Lost} {
		t.Errorf("%d nodes, with the ends %v", len(b.Nodes), b.Ends)
	}
}
