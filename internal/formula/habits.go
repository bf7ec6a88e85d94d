package formula

// habit returns our way to write a name from ImageMagick's -fx, FFmpeg's geq,
// VapourSynth's Expr or another Forth, or "". what is name, function or word.
func habit(what, name string) string {
	switch what + " " + name {
	case "name u", "name s":
		return "write r, g or b, and assign to each channel in turn"
	case "name v":
		return "the second picture is r2, g2, b2 and a2"
	case "name i", "name j":
		return "the place is x and y"
	case "name w", "name h", "name W", "name H":
		return "the size is width and height"
	case "name p", "function p", "function lum", "function alpha":
		return "read a neighbour as r(dx, dy), with an offset"
	case "name intensity", "name luma", "name luminance":
		return "write 0.2126 * r + 0.7152 * g + 0.0722 * b"
	case "function if":
		return "write test ? yes : no"
	case "function lt", "function gt", "function lte", "function gte", "function eq", "function between":
		return "compare with < <= > >= or =="
	case "function rand":
		return "write random()"
	case "function clip":
		return "write clamp(v, low, high)"
	case "function lerp":
		return "write mix(a, b, t)"
	case "word push", "word pop":
		return "the return stack's words are >r, r> and r@"
	case "word @", "word !":
		return "put a variable's name before it, as in 0.5 level !  level @"
	}
	return ""
}
