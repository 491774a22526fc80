//! The LTE types to step over, field by field as in TS 36.331 6.2.2 and 6.3. A root is frozen in
//! the release that brings it, so later releases change nothing here.

use super::schema::*;

pub(crate) static ROOT_SIBS: [(&str, Type); 8] = [
    ("SystemInformationBlockType2", SIB2),
    ("SystemInformationBlockType3", SIB3),
    ("SystemInformationBlockType4", SIB4),
    ("SystemInformationBlockType5", SIB5),
    ("SystemInformationBlockType6", SIB6),
    ("SystemInformationBlockType7", SIB7),
    ("SystemInformationBlockType8", SIB8),
    ("SystemInformationBlockType9", SIB9),
];

const SIB2: Type = seq_ext(&[
    opt(
        "ac-BarringInfo",
        seq(&[
            req("ac-BarringForEmergency", BOOLEAN),
            opt("ac-BarringForMO-Signalling", AC_BARRING_CONFIG),
            opt("ac-BarringForMO-Data", AC_BARRING_CONFIG),
        ]),
    ),
    req("radioResourceConfigCommon", RADIO_RESOURCE_CONFIG_COMMON_SIB),
    req("ue-TimersAndConstants", UE_TIMERS_AND_CONSTANTS),
    req(
        "freqInfo",
        seq(&[
            opt("ul-CarrierFreq", int(0, 65535)),
            opt("ul-Bandwidth", enumerated(6)),
            req("additionalSpectrumEmission", int(1, 32)),
        ]),
    ),
    opt("mbsfn-SubframeConfigList", list(1, 8, &MBSFN_SUBFRAME_CONFIG)),
    req("timeAlignmentTimerCommon", enumerated(8)),
]);

const AC_BARRING_CONFIG: Type = seq(&[
    req("ac-BarringFactor", enumerated(16)),
    req("ac-BarringTime", enumerated(8)),
    req("ac-BarringForSpecialAC", bits(5)),
]);

const RADIO_RESOURCE_CONFIG_COMMON_SIB: Type = seq_ext(&[
    req("rach-ConfigCommon", RACH_CONFIG_COMMON),
    req("bcch-Config", BCCH_CONFIG),
    req("pcch-Config", PCCH_CONFIG),
    req("prach-Config", PRACH_CONFIG_SIB),
    req("pdsch-ConfigCommon", PDSCH_CONFIG_COMMON),
    req("pusch-ConfigCommon", PUSCH_CONFIG_COMMON),
    req("pucch-ConfigCommon", PUCCH_CONFIG_COMMON),
    req("soundingRS-UL-ConfigCommon", SOUNDING_RS_UL_CONFIG_COMMON),
    req("uplinkPowerControlCommon", UPLINK_POWER_CONTROL_COMMON),
    req("ul-CyclicPrefixLength", enumerated(2)),
]);

const RACH_CONFIG_COMMON: Type = seq_ext(&[
    req(
        "preambleInfo",
        seq(&[
            req("numberOfRA-Preambles", enumerated(16)),
            opt(
                "preamblesGroupAConfig",
                seq_ext(&[
                    req("sizeOfRA-PreamblesGroupA", enumerated(15)),
                    req("messageSizeGroupA", enumerated(4)),
                    req("messagePowerOffsetGroupB", enumerated(8)),
                ]),
            ),
        ]),
    ),
    req("powerRampingParameters", POWER_RAMPING_PARAMETERS),
    req(
        "ra-SupervisionInfo",
        seq(&[
            req("preambleTransMax", enumerated(11)),
            req("ra-ResponseWindowSize", enumerated(8)),
            req("mac-ContentionResolutionTimer", enumerated(8)),
        ]),
    ),
    req("maxHARQ-Msg3Tx", int(1, 8)),
]);

const POWER_RAMPING_PARAMETERS: Type = seq(&[
    req("powerRampingStep", enumerated(4)),
    req("preambleInitialReceivedTargetPower", enumerated(16)),
]);

const BCCH_CONFIG: Type = seq(&[req("modificationPeriodCoeff", enumerated(4))]);

const PCCH_CONFIG: Type =
    seq(&[req("defaultPagingCycle", enumerated(4)), req("nB", enumerated(8))]);

const PRACH_CONFIG_SIB: Type =
    seq(&[req("rootSequenceIndex", int(0, 837)), req("prach-ConfigInfo", PRACH_CONFIG_INFO)]);

const PRACH_CONFIG_INFO: Type = seq(&[
    req("prach-ConfigIndex", int(0, 63)),
    req("highSpeedFlag", BOOLEAN),
    req("zeroCorrelationZoneConfig", int(0, 15)),
    req("prach-FreqOffset", int(0, 94)),
]);

const PDSCH_CONFIG_COMMON: Type =
    seq(&[req("referenceSignalPower", int(-60, 50)), req("p-b", int(0, 3))]);

const PUSCH_CONFIG_COMMON: Type = seq(&[
    req(
        "pusch-ConfigBasic",
        seq(&[
            req("n-SB", int(1, 4)),
            req("hoppingMode", enumerated(2)),
            req("pusch-HoppingOffset", int(0, 98)),
            req("enable64QAM", BOOLEAN),
        ]),
    ),
    req("ul-ReferenceSignalsPUSCH", UL_REFERENCE_SIGNALS_PUSCH),
]);

const UL_REFERENCE_SIGNALS_PUSCH: Type = seq(&[
    req("groupHoppingEnabled", BOOLEAN),
    req("groupAssignmentPUSCH", int(0, 29)),
    req("sequenceHoppingEnabled", BOOLEAN),
    req("cyclicShift", int(0, 7)),
]);

const PUCCH_CONFIG_COMMON: Type = seq(&[
    req("deltaPUCCH-Shift", enumerated(3)),
    req("nRB-CQI", int(0, 98)),
    req("nCS-AN", int(0, 7)),
    req("n1PUCCH-AN", int(0, 2047)),
]);

const SOUNDING_RS_UL_CONFIG_COMMON: Type = choice(&[
    req("release", NULL),
    req(
        "setup",
        seq(&[
            req("srs-BandwidthConfig", enumerated(8)),
            req("srs-SubframeConfig", enumerated(16)),
            req("ackNackSRS-SimultaneousTransmission", BOOLEAN),
            opt("srs-MaxUpPts", enumerated(1)),
        ]),
    ),
]);

const UPLINK_POWER_CONTROL_COMMON: Type = seq(&[
    req("p0-NominalPUSCH", int(-126, 24)),
    req("alpha", enumerated(8)),
    req("p0-NominalPUCCH", int(-127, -96)),
    req("deltaFList-PUCCH", DELTA_FLIST_PUCCH),
    req("deltaPreambleMsg3", int(-1, 6)),
]);

const DELTA_FLIST_PUCCH: Type = seq(&[
    req("deltaF-PUCCH-Format1", enumerated(3)),
    req("deltaF-PUCCH-Format1b", enumerated(3)),
    req("deltaF-PUCCH-Format2", enumerated(4)),
    req("deltaF-PUCCH-Format2a", enumerated(3)),
    req("deltaF-PUCCH-Format2b", enumerated(3)),
]);

const UE_TIMERS_AND_CONSTANTS: Type = seq_ext(&[
    req("t300", enumerated(8)),
    req("t301", enumerated(8)),
    req("t310", enumerated(7)),
    req("n310", enumerated(8)),
    req("t311", enumerated(7)),
    req("n311", enumerated(8)),
]);

const MBSFN_SUBFRAME_CONFIG: Type = seq(&[
    req("radioframeAllocationPeriod", enumerated(6)),
    req("radioframeAllocationOffset", int(0, 7)),
    req("subframeAllocation", choice(&[req("oneFrame", bits(6)), req("fourFrames", bits(24))])),
]);

const SIB3: Type = seq_ext(&[
    req(
        "cellReselectionInfoCommon",
        seq(&[
            req("q-Hyst", enumerated(16)),
            opt(
                "speedStateReselectionPars",
                seq(&[
                    req("mobilityStateParameters", MOBILITY_STATE_PARAMETERS),
                    req(
                        "q-HystSF",
                        seq(&[req("sf-Medium", enumerated(4)), req("sf-High", enumerated(4))]),
                    ),
                ]),
            ),
        ]),
    ),
    req(
        "cellReselectionServingFreqInfo",
        seq(&[
            opt("s-NonIntraSearch", int(0, 31)),
            req("threshServingLow", int(0, 31)),
            req("cellReselectionPriority", int(0, 7)),
        ]),
    ),
    req(
        "intraFreqCellReselectionInfo",
        seq(&[
            req("q-RxLevMin", int(-70, -22)),
            opt("p-Max", int(-30, 33)),
            opt("s-IntraSearch", int(0, 31)),
            opt("allowedMeasBandwidth", enumerated(6)),
            req("presenceAntennaPort1", BOOLEAN),
            req("neighCellConfig", bits(2)),
            req("t-ReselectionEUTRA", int(0, 7)),
            opt("t-ReselectionEUTRA-SF", SPEED_STATE_SCALE_FACTORS),
        ]),
    ),
]);

const MOBILITY_STATE_PARAMETERS: Type = seq(&[
    req("t-Evaluation", enumerated(8)),
    req("t-HystNormal", enumerated(8)),
    req("n-CellChangeMedium", int(1, 16)),
    req("n-CellChangeHigh", int(1, 16)),
]);

const SPEED_STATE_SCALE_FACTORS: Type =
    seq(&[req("sf-Medium", enumerated(4)), req("sf-High", enumerated(4))]);

const SIB4: Type = seq_ext(&[
    opt("intraFreqNeighCellList", list(1, 16, &INTRA_FREQ_NEIGH_CELL_INFO)),
    opt("intraFreqExcludedCellList", list(1, 16, &PHYS_CELL_ID_RANGE)),
    opt("csg-PhysCellIdRange", PHYS_CELL_ID_RANGE),
]);

const INTRA_FREQ_NEIGH_CELL_INFO: Type =
    seq_ext(&[req("physCellId", int(0, 503)), req("q-OffsetCell", enumerated(31))]);

const PHYS_CELL_ID_RANGE: Type = seq(&[req("start", int(0, 503)), opt("range", enumerated(16))]);

const SIB5: Type =
    seq_ext(&[req("interFreqCarrierFreqList", list(1, 8, &INTER_FREQ_CARRIER_FREQ_INFO))]);

const INTER_FREQ_CARRIER_FREQ_INFO: Type = seq_ext(&[
    req("dl-CarrierFreq", int(0, 65535)),
    req("q-RxLevMin", int(-70, -22)),
    opt("p-Max", int(-30, 33)),
    req("t-ReselectionEUTRA", int(0, 7)),
    opt("t-ReselectionEUTRA-SF", SPEED_STATE_SCALE_FACTORS),
    req("threshX-High", int(0, 31)),
    req("threshX-Low", int(0, 31)),
    req("allowedMeasBandwidth", enumerated(6)),
    req("presenceAntennaPort1", BOOLEAN),
    opt("cellReselectionPriority", int(0, 7)),
    req("neighCellConfig", bits(2)),
    opt("q-OffsetFreq", enumerated(31)),
    opt("interFreqNeighCellList", list(1, 16, &INTER_FREQ_NEIGH_CELL_INFO)),
    opt("interFreqExcludedCellList", list(1, 16, &PHYS_CELL_ID_RANGE)),
]);

const INTER_FREQ_NEIGH_CELL_INFO: Type =
    seq(&[req("physCellId", int(0, 503)), req("q-OffsetCell", enumerated(31))]);

const SIB6: Type = seq_ext(&[
    opt("carrierFreqListUTRA-FDD", list(1, 16, &CARRIER_FREQ_UTRA_FDD)),
    opt("carrierFreqListUTRA-TDD", list(1, 16, &CARRIER_FREQ_UTRA_TDD)),
    req("t-ReselectionUTRA", int(0, 7)),
    opt("t-ReselectionUTRA-SF", SPEED_STATE_SCALE_FACTORS),
]);

const CARRIER_FREQ_UTRA_FDD: Type = seq_ext(&[
    req("carrierFreq", int(0, 16383)),
    opt("cellReselectionPriority", int(0, 7)),
    req("threshX-High", int(0, 31)),
    req("threshX-Low", int(0, 31)),
    req("q-RxLevMin", int(-60, -13)),
    req("p-MaxUTRA", int(-50, 33)),
    req("q-QualMin", int(-24, 0)),
]);

const CARRIER_FREQ_UTRA_TDD: Type = seq_ext(&[
    req("carrierFreq", int(0, 16383)),
    opt("cellReselectionPriority", int(0, 7)),
    req("threshX-High", int(0, 31)),
    req("threshX-Low", int(0, 31)),
    req("q-RxLevMin", int(-60, -13)),
    req("p-MaxUTRA", int(-50, 33)),
]);

const SIB7: Type = seq_ext(&[
    req("t-ReselectionGERAN", int(0, 7)),
    opt("t-ReselectionGERAN-SF", SPEED_STATE_SCALE_FACTORS),
    opt("carrierFreqsInfoList", list(1, 16, &CARRIER_FREQS_INFO_GERAN)),
]);

const CARRIER_FREQS_INFO_GERAN: Type = seq_ext(&[
    req("carrierFreqs", CARRIER_FREQS_GERAN),
    req(
        "commonInfo",
        seq(&[
            opt("cellReselectionPriority", int(0, 7)),
            req("ncc-Permitted", bits(8)),
            req("q-RxLevMin", int(0, 45)),
            opt("p-MaxGERAN", int(0, 39)),
            req("threshX-High", int(0, 31)),
            req("threshX-Low", int(0, 31)),
        ]),
    ),
]);

const CARRIER_FREQS_GERAN: Type = seq(&[
    req("startingARFCN", int(0, 1023)),
    req("bandIndicator", enumerated(2)),
    req(
        "followingARFCNs",
        choice(&[
            req("explicitListOfARFCNs", list(0, 31, &int(0, 1023))),
            req(
                "equallySpacedARFCNs",
                seq(&[req("arfcn-Spacing", int(1, 8)), req("numberOfFollowingARFCNs", int(0, 31))]),
            ),
            req("variableBitMapOfARFCNs", octets(1, 16)),
        ]),
    ),
]);

const SIB8: Type = seq_ext(&[
    opt("systemTimeInfo", SYSTEM_TIME_INFO_CDMA2000),
    opt("searchWindowSize", int(0, 15)),
    opt(
        "parametersHRPD",
        seq(&[
            req("preRegistrationInfoHRPD", PRE_REGISTRATION_INFO_HRPD),
            opt("cellReselectionParametersHRPD", CELL_RESELECTION_PARAMETERS_CDMA2000),
        ]),
    ),
    opt(
        "parameters1XRTT",
        seq(&[
            opt("csfb-RegistrationParam1XRTT", CSFB_REGISTRATION_PARAM_1XRTT),
            opt("longCodeState1XRTT", bits(42)),
            opt("cellReselectionParameters1XRTT", CELL_RESELECTION_PARAMETERS_CDMA2000),
        ]),
    ),
]);

const SYSTEM_TIME_INFO_CDMA2000: Type = seq(&[
    req("cdma-EUTRA-Synchronisation", BOOLEAN),
    req(
        "cdma-SystemTime",
        choice(&[req("synchronousSystemTime", bits(39)), req("asynchronousSystemTime", bits(49))]),
    ),
]);

const PRE_REGISTRATION_INFO_HRPD: Type = seq(&[
    req("preRegistrationAllowed", BOOLEAN),
    opt("preRegistrationZoneId", int(0, 255)),
    opt("secondaryPreRegistrationZoneIdList", list(1, 2, &int(0, 255))),
]);

const CELL_RESELECTION_PARAMETERS_CDMA2000: Type = seq(&[
    req("bandClassList", list(1, 32, &BAND_CLASS_INFO_CDMA2000)),
    req("neighCellList", list(1, 16, &NEIGH_CELL_CDMA2000)),
    req("t-ReselectionCDMA2000", int(0, 7)),
    opt("t-ReselectionCDMA2000-SF", SPEED_STATE_SCALE_FACTORS),
]);

const BAND_CLASS_INFO_CDMA2000: Type = seq_ext(&[
    req("bandClass", enumerated_ext(32)),
    opt("cellReselectionPriority", int(0, 7)),
    req("threshX-High", int(0, 63)),
    req("threshX-Low", int(0, 63)),
]);

const NEIGH_CELL_CDMA2000: Type = seq(&[
    req("bandClass", enumerated_ext(32)),
    req("neighCellsPerFreqList", list(1, 16, &NEIGH_CELLS_PER_BANDCLASS_CDMA2000)),
]);

const NEIGH_CELLS_PER_BANDCLASS_CDMA2000: Type =
    seq(&[req("arfcn", int(0, 2047)), req("physCellIdList", list(1, 16, &int(0, 511)))]);

const CSFB_REGISTRATION_PARAM_1XRTT: Type = seq(&[
    req("sid", bits(15)),
    req("nid", bits(16)),
    req("multipleSID", BOOLEAN),
    req("multipleNID", BOOLEAN),
    req("homeReg", BOOLEAN),
    req("foreignSIDReg", BOOLEAN),
    req("foreignNIDReg", BOOLEAN),
    req("parameterReg", BOOLEAN),
    req("powerUpReg", BOOLEAN),
    req("registrationPeriod", bits(7)),
    req("registrationZone", bits(12)),
    req("totalZone", bits(3)),
    req("zoneTimer", bits(3)),
]);

const SIB9: Type = seq_ext(&[opt("hnb-Name", octets(1, 48))]);

pub(crate) const CELL_SELECTION_INFO: Type =
    seq(&[req("q-RxLevMin", int(-70, -22)), opt("q-RxLevMinOffset", int(1, 8))]);

/// Each ends with its nonCriticalExtension, which is the next.
pub(crate) static SIB1_V890_TO_V1360: [Level; 8] = [
    Level(&[opt("lateNonCriticalExtension", OCTET_STRING)]),
    Level(&[
        opt("ims-EmergencySupport-r9", NULL),
        opt(
            "cellSelectionInfo-v920",
            seq(&[req("q-QualMin-r9", int(-34, -3)), opt("q-QualMinOffset-r9", int(1, 8))]),
        ),
    ]),
    Level(&[opt("tdd-Config-v1130", enumerated(2)), opt("cellSelectionInfo-v1130", int(-34, -3))]),
    Level(&[
        req("cellAccessRelatedInfo-v1250", seq(&[opt("category0Allowed-r12", NULL)])),
        opt("cellSelectionInfo-v1250", int(-34, -3)),
        opt("freqBandIndicatorPriority-r12", NULL),
    ]),
    Level(&[
        opt("hyperSFN-r13", bits(10)),
        opt("eDRX-Allowed-r13", NULL),
        opt("cellSelectionInfoCE-r13", CELL_SELECTION_INFO_CE),
        opt("bandwidthReducedAccessRelatedInfo-r13", BANDWIDTH_REDUCED_ACCESS_RELATED_INFO),
    ]),
    Level(&[opt("freqHoppingParametersDL-r13", FREQ_HOPPING_PARAMETERS_DL)]),
    Level(&[opt("cellSelectionInfoCE1-r13", CELL_SELECTION_INFO_CE)]),
    Level(&[opt("cellSelectionInfoCE1-v1360", int(-8, -1))]),
];

pub(crate) static SIB1_V1450: [Level; 1] = [Level(&[opt("tdd-Config-v1450", NULL)])];

pub(crate) const CRS_INTF_MITIG_CONFIG: Type =
    choice(&[req("crs-IntfMitigEnabled", NULL), req("crs-IntfMitigNumPRBs", enumerated(2))]);

pub(crate) const PLMN_IDENTITY_LIST_V1530: Type =
    list(1, 6, &seq(&[req("cellReservedForOperatorUse-CRS-r15", enumerated(2))]));

pub(crate) const POS_SCHEDULING_INFO_LIST: Type = list(1, 32, &POS_SCHEDULING_INFO);

const POS_SCHEDULING_INFO: Type = seq(&[
    req("posSI-Periodicity-r15", enumerated(7)),
    req("posSIB-MappingInfo-r15", list(1, 32, &POS_SIB_TYPE)),
]);

const POS_SIB_TYPE: Type = seq_ext(&[
    opt("encrypted-r15", NULL),
    opt("gnss-id-r15", seq_ext(&[req("gnss-id-r15", enumerated_ext(6))])),
    opt("sbas-id-r15", seq_ext(&[req("sbas-id-r15", enumerated_ext(4))])),
    req("posSibType-r15", enumerated_ext(27)),
]);

pub(crate) static SIB1_V1540_TO_V1610: [Level; 2] = [
    Level(&[opt("si-posOffset-r15", NULL)]),
    Level(&[
        opt("eDRX-Allowed-5GC-r16", NULL),
        opt("transmissionInControlChRegion-r16", NULL),
        opt("campingAllowedInCE-r16", NULL),
        opt("plmn-IdentityList-v1610", list(1, 6, &PLMN_IDENTITY_INFO_V1610)),
    ]),
];

const PLMN_IDENTITY_INFO_V1610: Type = seq(&[
    opt("cp-CIoT-5GS-Optimisation-r16", NULL),
    opt("up-CIoT-5GS-Optimisation-r16", NULL),
    opt("iab-Support-r16", NULL),
]);

const CELL_SELECTION_INFO_CE: Type =
    seq(&[req("q-RxLevMinCE-r13", int(-70, -22)), opt("q-QualMinRSRQ-CE-r13", int(-34, -3))]);

const BANDWIDTH_REDUCED_ACCESS_RELATED_INFO: Type = seq(&[
    req("si-WindowLength-BR-r13", enumerated(8)),
    req("si-RepetitionPattern-r13", enumerated(4)),
    opt("schedulingInfoList-BR-r13", list(1, 32, &SCHEDULING_INFO_BR)),
    opt(
        "fdd-DownlinkOrTddSubframeBitmapBR-r13",
        choice(&[req("subframePattern10-r13", bits(10)), req("subframePattern40-r13", bits(40))]),
    ),
    opt("fdd-UplinkSubframeBitmapBR-r13", bits(10)),
    req("startSymbolBR-r13", int(1, 4)),
    req("si-HoppingConfigCommon-r13", enumerated(2)),
    opt("si-ValidityTime-r13", NULL),
    opt("systemInfoValueTagList-r13", list(1, 32, &int(0, 3))),
]);

const SCHEDULING_INFO_BR: Type =
    seq(&[req("si-Narrowband-r13", int(1, 16)), req("si-TBS-r13", enumerated(10))]);

const FREQ_HOPPING_PARAMETERS_DL: Type = seq(&[
    opt("mpdcch-pdsch-HoppingNB-r13", enumerated(2)),
    opt("interval-DLHoppingConfigCommonModeA-r13", HOPPING_INTERVAL),
    opt("interval-DLHoppingConfigCommonModeB-r13", HOPPING_INTERVAL),
    opt("mpdcch-pdsch-HoppingOffset-r13", int(1, 16)),
]);

const HOPPING_INTERVAL: Type =
    choice(&[req("interval-FDD-r13", enumerated(4)), req("interval-TDD-r13", enumerated(4))]);

pub(crate) const PAGING_RECORD_LIST: Type = list(1, 16, &PAGING_RECORD);

const PAGING_RECORD: Type =
    seq_ext(&[req("ue-Identity", PAGING_UE_IDENTITY), req("cn-Domain", enumerated(2))]);

const PAGING_UE_IDENTITY: Type =
    choice_ext(&[req("s-TMSI", S_TMSI), req("imsi", list(6, 21, &int(0, 9)))]);

const S_TMSI: Type = seq(&[req("mmec", bits(8)), req("m-TMSI", bits(32))]);
