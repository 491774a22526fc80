# Written by `make completions`. Do not edit.

complete -c pwsrx -n __fish_use_subcommand -l help -d 'Print help'
complete -c pwsrx -n __fish_use_subcommand -l version -d 'Print version'
complete -c pwsrx -n __fish_use_subcommand -f -a replay -d 'Replay a capture (pcap or pcapng, also gzipped) or a scenario (JSON Lines)'
complete -c pwsrx -n __fish_use_subcommand -f -a decode -d 'Decode a log, or pasted hex: SI messages, NR SIBs, +CBM pages or Android\'s PDUs'
complete -c pwsrx -n __fish_use_subcommand -f -a check -d 'Say for each message whether a phone would show it, and if not, why'
complete -c pwsrx -n __fish_use_subcommand -f -a encode -d 'Make the PDUs of a cell that sends a test warning'

complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l profile -d 'Which version of the 3GPP rules to follow' -x -a 'standard passthrough last-one last-two last-two-refresh'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l json -d 'Print one JSON object for each warning, or with --events for each event'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l events -d 'Print every event, not only warnings'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l geojson -d 'Write the warnings\' areas, with their texts, to FILE as GeoJSON' -r -F
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l ignore-crc -d 'Read MAC packets whose CRC field says that they failed'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l state -d 'Keep the history in FILE, so that a later replay repeats no warning' -r -F
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l geofence -d 'Hold back a CMAS warning while the position is outside its area'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l position-max-age-ms -d 'How long a position stays fresh' -x
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l position-wait-ms -d 'How long to wait for a position when the message does not say' -x
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l recheck-ms -d 'Read SIB1 and sample the warning SIBs this often, paged or not' -x
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l rest-after-ms -d 'With --recheck-ms: hear every SI window for this long after a sign of a warning' -x
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l duplicate-window-ms -d 'How long a repetition is a duplicate' -x
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l ignore-scope -d 'Treat every warning as PLMN-wide when looking for duplicates'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l compare-content -d 'Count changed content under the same serial number as new'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l only -d 'Act as a UE that supports only this warning system' -x -a 'etws cmas'
complete -c pwsrx -n '__fish_seen_subcommand_from replay' -l help -d 'Print help'

complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l profile -d 'Which version of the 3GPP rules to follow' -x -a 'standard passthrough last-one last-two last-two-refresh'
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l json -d 'Print one JSON object for each warning, or with --events for each event'
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l events -d 'Print every event, not only warnings'
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l geojson -d 'Write the warnings\' areas, with their texts, to FILE as GeoJSON' -r -F
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l ignore-crc -d 'Read MAC packets whose CRC field says that they failed'
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l lte -d 'Hex whose radio is not named is LTE'
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l nr -d 'Hex whose radio is not named is NR'
complete -c pwsrx -n '__fish_seen_subcommand_from decode' -l help -d 'Print help'

complete -c pwsrx -n '__fish_seen_subcommand_from check' -l country -d 'Judge by Android\'s settings for this MCC or two-letter code' -x
complete -c pwsrx -n '__fish_seen_subcommand_from check' -l json -d 'Print one JSON object for each message'
complete -c pwsrx -n '__fish_seen_subcommand_from check' -l allow -d 'Count these findings as notes and not as faults' -x -a 'no-sib1 not-listed no-page incomplete cut-differently no-dcs serial-reused not-cb-data no-text zero-padding bad-area wrong-sib hidden-by-default unknown-id cell-immediate text-changed'
complete -c pwsrx -n '__fish_seen_subcommand_from check' -l ignore-crc -d 'Read MAC packets whose CRC field says that they failed'
complete -c pwsrx -n '__fish_seen_subcommand_from check' -l lte -d 'Hex whose radio is not named is LTE'
complete -c pwsrx -n '__fish_seen_subcommand_from check' -l nr -d 'Hex whose radio is not named is NR'
complete -c pwsrx -n '__fish_seen_subcommand_from check' -l help -d 'Print help'

complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l text -d 'The text' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l id -d 'The message identifier, which also chooses the SIB' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l serial -d 'The serial number' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l language -d 'The text\'s language, as in en' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l dcs -d 'The data coding scheme' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l warning-type -d 'Send an ETWS primary notification with this Warning-Type, as in 0780 (test, alert, pop-up)' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l circle -d 'Add a circle to the warning area' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l polygon -d 'Add a polygon to the warning area' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l max-wait-s -d 'How long a phone may take to find its position' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l trigger -d 'Send a geofencing trigger that names this warning, and no text' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l shared-area -d 'The warnings that the trigger names share their areas (type 2)'
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l lte -d 'The cell is LTE, which is the default'
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l nr -d 'The cell is NR'
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l plmn -d 'The cell\'s network' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l segment-octets -d 'How many octets fill a segment' -x
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l format -d 'What to write to standard output' -x -a 'hex scenario pcap'
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -l help -d 'Print help'
complete -c pwsrx -n '__fish_seen_subcommand_from encode' -f
