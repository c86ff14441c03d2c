package refine

import (
	"iter"
	"slices"

	"saltus/core/internal/lab"
)

const (
	// widest is the number of gaps along a side of the first blocks.
	widest = 8
	// Besides their corners, the sample has the nodes at which column + probeShear × row is a multiple of probeSpacing.
	// Those make a tilted square lattice that meets every row, column and diagonal, so no long strip slips through.
	probeShear, probeSpacing = 4, 17
	// A region one node thin is a sign of others that the grid barely resolves, as in a fractal or among the
	// windows of chaos. So every block within wariness nodes of it is halved. A line hides less than a speck, so the
	// margin is one node while lineMates around it may be of its kind.
	wariness, lineMates = 2, 2
)

// block is a rectangle of nodes, by its first and last columns and rows.
type block struct{ left, right, low, high int }

func (b block) corners(width int) Corners {
	return Corners{b.low*width + b.left, b.low*width + b.right, b.high*width + b.left, b.high*width + b.right}
}

func (b block) middle() (column, row int) { return (b.left + b.right) / 2, (b.low + b.high) / 2 }

func (b block) nodes(width int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for row := b.low; row <= b.high; row++ {
			for column := b.left; column <= b.right; column++ {
				if !yield(row*width + column) {
					return
				}
			}
		}
	}
}

// round is one look at all that is solved.
type round struct {
	*Survey
	width, height int
	wanted        []int
	// uniform lists the blocks that need not be halved.
	uniform []block
	// doubtful marks the nodes that are close to a thin region.
	doubtful []bool
}

// outline says which nodes to solve next. If there are none, it has inferred the rest.
func (v *Survey) outline() lab.Outline {
	v.Inferred = nil
	r := &round{Survey: v, width: len(v.Values), height: len(v.Values2)}
	for node := range v.Kinds {
		if v.Every || (node%r.width+probeShear*(node/r.width))%probeSpacing == 0 {
			r.want(node)
		}
	}
	if v.Every {
		return lab.Outline{Wanted: r.wanted, Open: len(r.wanted), Last: true}
	}
	r.doubt()
	for low := 0; low < r.height-1; low += widest {
		for left := 0; left < r.width-1; left += widest {
			r.visit(block{left, min(left+widest, r.width-1), low, min(low+widest, r.height-1)})
		}
	}
	if len(r.wanted) == 0 {
		r.infer()
	}
	slices.Sort(r.wanted)
	return lab.Outline{Wanted: slices.Compact(r.wanted), Open: r.open()}
}

// want asks for those of some nodes that are not solved, and reports whether there is one.
func (r *round) want(nodes ...int) bool {
	before := len(r.wanted)
	for _, node := range nodes {
		if r.Kinds[node] == 0 {
			r.wanted = append(r.wanted, node)
		}
	}
	return len(r.wanted) > before
}

// doubt finds the solved nodes that differ from those on both sides, along a row or a column.
func (r *round) doubt() {
	r.doubtful = make([]bool, len(r.Kinds))
	for node := range (block{1, r.width - 2, 1, r.height - 2}).nodes(r.width) {
		differs := func(other int) bool { return r.Kinds[other] != 0 && r.Kinds[other] != r.Kinds[node] }
		if r.Kinds[node] == 0 || !(differs(node-1) && differs(node+1) || differs(node-r.width) && differs(node+r.width)) {
			continue
		}
		mates, margin := -1, wariness
		for near := range r.around(node, 1) {
			if r.Kinds[near] == 0 || r.Kinds[near] == r.Kinds[node] {
				mates++
			}
		}
		if mates >= lineMates {
			margin = 1
		}
		for near := range r.around(node, margin) {
			r.doubtful[near] = true
		}
	}
}

func (r *round) around(node, margin int) iter.Seq[int] {
	column, row := node%r.width, node/r.width
	return block{max(column-margin, 0), min(column+margin, r.width-1), max(row-margin, 0), min(row+margin, r.height-1)}.nodes(r.width)
}

func (r *round) visit(b block) {
	corners := b.corners(r.width)
	if r.want(corners[:]...) || b.right-b.left < 2 && b.high-b.low < 2 {
		return
	}
	if r.agrees(b) && r.isSmooth(b) {
		r.uniform = append(r.uniform, b)
		return
	}
	column, row := b.middle()
	if b.right-b.left == 2 && b.high-b.low == 2 && r.visitLeast(b) {
		return
	}
	for _, part := range []block{
		{b.left, column, b.low, row}, {column, b.right, b.low, row}, {b.left, column, row, b.high}, {column, b.right, row, b.high},
	} {
		if part.left < part.right && part.low < part.high {
			r.visit(part)
		}
	}
}

// visitLeast deals with a block of 3 × 3 nodes that a plain border crosses, unless it is no such block. The middle is solved
// first, and then only the sides that the border may cut. The cells next to a border are the slowest to settle.
func (r *round) visitLeast(b block) bool {
	for node := range b.nodes(r.width) {
		if r.doubtful[node] {
			return false
		}
	}
	corners := b.corners(r.width)
	if alike := !slices.ContainsFunc(corners[:], func(node int) bool { return r.Kinds[node] != r.Kinds[corners[0]] }); alike && !r.isSmooth(b) {
		return false
	}
	column, row := b.middle()
	middle := row*r.width + column
	if r.want(middle) {
		return true
	}
	for _, side := range []block{
		{b.left, b.right, b.low, b.low}, {b.left, b.right, b.high, b.high}, {b.left, b.left, b.low, b.high}, {b.right, b.right, b.low, b.high},
	} {
		column, row := side.middle()
		if r.Kinds[side.corners(r.width)[0]] == r.Kinds[middle] && r.agrees(side) && r.isSmooth(side) {
			r.uniform = append(r.uniform, side)
		} else {
			r.want(row*r.width + column)
		}
	}
	return true
}

// agrees reports whether all solved nodes in a block and on its edges are of one kind, and none is doubtful.
func (r *round) agrees(b block) bool {
	kind := r.Kinds[b.corners(r.width)[0]]
	for node := range b.nodes(r.width) {
		if other := r.Kinds[node]; other != 0 && other != kind || r.doubtful[node] {
			return false
		}
	}
	return true
}

func (r *round) isSmooth(b block) bool {
	smooth, known := r.smooth[b]
	if !known {
		column, row := b.middle()
		smooth = r.Smooth == nil || r.Smooth(row*r.width+column, b.corners(r.width))
		r.smooth[b] = smooth
	}
	return smooth
}

// infer fills the uniform blocks, or else asks for the nodes at which that fails.
func (r *round) infer() {
	inferred := make([]bool, len(r.Kinds))
	for _, b := range r.uniform {
		for node := range b.nodes(r.width) {
			if r.Kinds[node] != 0 || inferred[node] {
				continue
			}
			if inferred[node] = true; !r.Infer(node, b.corners(r.width)) {
				r.want(node)
			}
		}
	}
	if len(r.wanted) == 0 && slices.Contains(inferred, true) {
		r.Inferred = inferred
	}
}

// open counts the nodes that are wanted, or are neither solved nor in a uniform block.
func (r *round) open() (count int) {
	covered := make([]bool, len(r.Kinds))
	for _, b := range r.uniform {
		for node := range b.nodes(r.width) {
			covered[node] = true
		}
	}
	for _, node := range r.wanted {
		covered[node] = false
	}
	for node, kind := range r.Kinds {
		if kind == 0 && !covered[node] {
			count++
		}
	}
	return count
}
