package paste

import "slices"

// deal shares the jumps out among the occasions, and returns where each one's share ends. A paper
// sets an occasion above its jumps, beside any of their rows or in a column of its own. If two
// such layouts fit and disagree, or none fits, deal returns nil.
func (s *system) deal() []int {
	if len(s.occasions) == 0 {
		return nil
	}
	var found []int
	for _, ends := range [][]int{s.besideLastRows(), s.besideFirstRows(), s.aboveRows()} {
		switch {
		case !s.fits(ends), found != nil && s.inOrder(found) && !s.inOrder(ends):
		case found == nil:
			found = ends
		case !slices.Equal(found, ends):
			return nil
		}
	}
	for _, ends := range [][]int{found, s.inColumn(), s.byRepeats()} {
		if s.fits(ends) {
			return ends
		}
	}
	return nil
}

// fits reports whether each occasion gets jumps, and no variable jumps twice in a share.
func (s *system) fits(ends []int) bool {
	if len(ends) != len(s.occasions) || ends[len(ends)-1] != len(s.jumps) {
		return false
	}
	start := 0
	for _, end := range ends {
		if end <= start || s.repeats(start, end) {
			return false
		}
		start = end
	}
	return true
}

// inOrder reports whether each share lists its variables as the equations do.
func (s *system) inOrder(ends []int) bool {
	for i := 1; i < len(s.jumps); i++ {
		if !slices.Contains(ends, i) && s.jumps[i].rank < s.jumps[i-1].rank {
			return false
		}
	}
	return true
}

func (s *system) repeats(start, end int) bool {
	seen := map[string]bool{}
	for _, jump := range s.jumps[start:end] {
		seen[jump.variable] = true
	}
	return len(seen) < end-start
}

func (s *system) besideLastRows() (ends []int) {
	for _, o := range s.occasions {
		ends = append(ends, o.place)
	}
	return ends
}

func (s *system) aboveRows() []int { return s.fromStarts(s.besideLastRows()) }

func (s *system) besideFirstRows() []int {
	var starts []int
	for _, o := range s.occasions {
		if o.place == 0 {
			return nil
		}
		row := s.jumps[o.place-1].line
		starts = append(starts, slices.IndexFunc(s.jumps, func(j printedJump) bool { return j.line == row }))
	}
	return s.fromStarts(starts)
}

func (s *system) fromStarts(starts []int) []int {
	if starts[0] != 0 {
		return nil
	}
	return append(starts[1:], len(s.jumps))
}

// inColumn pairs the rows of jumps with occasions that follow them all, each on a line of its own.
func (s *system) inColumn() (ends []int) {
	previous := s.jumps[len(s.jumps)-1].line
	for _, o := range s.occasions {
		if o.place < len(s.jumps) || o.line == previous {
			return nil
		}
		previous = o.line
	}
	for i, jump := range s.jumps {
		if i+1 == len(s.jumps) || s.jumps[i+1].line != jump.line {
			ends = append(ends, i+1)
		}
	}
	return ends
}

// byRepeats ends a share where a variable would jump twice, if no earlier end would do as well.
func (s *system) byRepeats() (ends []int) {
	start := 0
	for i := range s.jumps {
		if s.repeats(start, i+1) {
			ends, start = append(ends, i), i
		}
	}
	if ends = append(ends, len(s.jumps)); len(ends) != len(s.occasions) {
		return nil
	}
	inColumn := s.occasions[0].place == len(s.jumps)
	start = 0
	for i, end := range ends {
		place := s.occasions[i].place
		movable := i+1 < len(ends) && end-start > 1 && (inColumn || place < end) && !s.repeats(end-1, ends[i+1])
		if movable || !inColumn && (place < start || place > end) {
			return nil
		}
		start = end
	}
	return ends
}
