require("mez.syntax")("mez-acc")
