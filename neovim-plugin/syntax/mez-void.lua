require("mez.syntax")("mez-void")
