"""Who lives under the flights, by the ground risk model of SORA 2.5."""
