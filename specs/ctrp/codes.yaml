# The two long code lists.
components:
  schemas:
    Country:
      type: string
      description: >-
        An ISO 3166-1 alpha-3 code. The server's list is old: it has ANT, and lacks BES, CUW, SSD
        and SXM.
      x-wirewright-evidence: {basis: 2017 server source}
      enum: [
        AFG, ALA, ALB, DZA, ASM, AND, AGO, AIA, ATA, ATG, ARG, ARM, ABW, AUS, AUT, AZE, BHS, BHR,
        BGD, BRB, BLR, BEL, BLZ, BEN, BMU, BTN, BOL, BIH, BWA, BVT, BRA, IOT, BRN, BGR, BFA, BDI,
        KHM, CMR, CAN, CPV, CYM, CAF, TCD, CHL, CHN, CXR, CCK, COL, COM, COG, COD, COK, CRI, CIV,
        HRV, CUB, CYP, CZE, DNK, DJI, DMA, DOM, ECU, EGY, SLV, GNQ, ERI, EST, ETH, FLK, FRO, FJI,
        FIN, FRA, GUF, PYF, ATF, GAB, GMB, GEO, DEU, GHA, GIB, GRC, GRL, GRD, GLP, GUM, GTM, GGY,
        GIN, GNB, GUY, HTI, HMD, VAT, HND, HKG, HUN, ISL, IND, IDN, IRN, IRQ, IRL, IMN, ISR, ITA,
        JAM, JPN, JEY, JOR, KAZ, KEN, KIR, PRK, KOR, KWT, KGZ, LAO, LVA, LBN, LSO, LBR, LBY, LIE,
        LTU, LUX, MAC, MKD, MDG, MWI, MYS, MDV, MLI, MLT, MHL, MTQ, MRT, MUS, MYT, MEX, FSM, MDA,
        MCO, MNG, MNE, MSR, MAR, MOZ, MMR, NAM, NRU, NPL, NLD, ANT, NCL, NZL, NIC, NER, NGA, NIU,
        NFK, MNP, NOR, OMN, PAK, PLW, PSE, PAN, PNG, PRY, PER, PHL, PCN, POL, PRT, PRI, QAT, REU,
        ROU, RUS, RWA, BLM, SHN, KNA, LCA, MAF, SPM, VCT, WSM, SMR, STP, SAU, SEN, SRB, SYC, SLE,
        SGP, SVK, SVN, SLB, SOM, ZAF, SGS, ESP, LKA, SDN, SUR, SJM, SWZ, SWE, CHE, SYR, TWN, TJK,
        TZA, THA, TLS, TGO, TKL, TON, TTO, TUN, TUR, TKM, TCA, TUV, UGA, UKR, ARE, GBR, USA, UMI,
        URY, UZB, VUT, VEN, VNM, VGB, VIR, WLF, ESH, YEM, ZMB, ZWE
        ]

    FundingMechanism:
      type: string
      description: The activity code of a grant. XML's U10 is U_10 in JSON.
      x-wirewright-evidence:
        - {basis: 2017 server source, note: The members and their XML spelling.}
        - {basis: inferred, note: The JSON spelling follows the server's Java constants.}
      enum: [
        B_09, C_06, D_43, D_71, DP_1, DP_2, E_11, F_05, F_30, F_31, F_32, F_33, F_34, F_37, F_38,
        G_07, G_08, G_11, G_12, G_13, G_20, G_94, H_13, H_25, H_28, H_50, H_57, H_62, H_64, H_79,
        HD_4, K_01, K_02, K_05, K_06, K_07, K_08, K_12, K_14, K_18, K_22, K_23, K_24, K_25, K_26,
        K_99, KD_1, KL_1, KL_2, L_30, L_32, L_40, L_50, L_60, M_01, P_01, P_20, P_30, P_40, P_41,
        P_42, P_50, P_51, P_60, P_76, PL_1, PN_1, PN_2, R_00, R_01, R_03, R_04, R_06, R_08, R_13,
        R_15, R_17, R_18, R_21, R_24, R_25, R_30, R_33, R_34, R_36, R_37, R_41, R_42, R_43, R_44,
        R_49, R_55, R_56, R_90, RL_1, RL_2, RL_5, RL_9, RS_1, S_06, S_10, S_11, S_21, S_22, SC_1,
        SC_2, SC_3, T_01, T_02, T_09, T_14, T_15, T_32, T_34, T_35, T_36, T_37, T_42, T_90, TL_1,
        TU_2, U_01, U_09, U_10, U_11, U_13, U_17, U_18, U_19, U_1_A, U_1_Q, U_1_V, U_21, U_22,
        U_23, U_24, U_27, U_2_G, U_2_R, U_30, U_32, U_36, U_38, U_41, U_42, U_43, U_44, U_45,
        U_46, U_47, U_48, U_49, U_50, U_51, U_52, U_53, U_54, U_55, U_56, U_57, U_58, U_59, U_60,
        U_61, U_62, U_65, U_66, U_75, U_79, U_81, U_82, U_83, U_84, U_87, U_90, UA_1, UC_1, UC_6,
        UC_7, UD_1, UH_1, UL_1, UR_3, UR_6, UR_8, US_3, US_4, UT_1, UT_2, VF_1, X_01, X_02
        ]
      x-wirewright-xml-values: {
        B_09: B09, C_06: C06, D_43: D43, D_71: D71, DP_1: DP1, DP_2: DP2, E_11: E11, F_05: F05,
        F_30: F30, F_31: F31, F_32: F32, F_33: F33, F_34: F34, F_37: F37, F_38: F38, G_07: G07,
        G_08: G08, G_11: G11, G_12: G12, G_13: G13, G_20: G20, G_94: G94, H_13: H13, H_25: H25,
        H_28: H28, H_50: H50, H_57: H57, H_62: H62, H_64: H64, H_79: H79, HD_4: HD4, K_01: K01,
        K_02: K02, K_05: K05, K_06: K06, K_07: K07, K_08: K08, K_12: K12, K_14: K14, K_18: K18,
        K_22: K22, K_23: K23, K_24: K24, K_25: K25, K_26: K26, K_99: K99, KD_1: KD1, KL_1: KL1,
        KL_2: KL2, L_30: L30, L_32: L32, L_40: L40, L_50: L50, L_60: L60, M_01: M01, P_01: P01,
        P_20: P20, P_30: P30, P_40: P40, P_41: P41, P_42: P42, P_50: P50, P_51: P51, P_60: P60,
        P_76: P76, PL_1: PL1, PN_1: PN1, PN_2: PN2, R_00: R00, R_01: R01, R_03: R03, R_04: R04,
        R_06: R06, R_08: R08, R_13: R13, R_15: R15, R_17: R17, R_18: R18, R_21: R21, R_24: R24,
        R_25: R25, R_30: R30, R_33: R33, R_34: R34, R_36: R36, R_37: R37, R_41: R41, R_42: R42,
        R_43: R43, R_44: R44, R_49: R49, R_55: R55, R_56: R56, R_90: R90, RL_1: RL1, RL_2: RL2,
        RL_5: RL5, RL_9: RL9, RS_1: RS1, S_06: S06, S_10: S10, S_11: S11, S_21: S21, S_22: S22,
        SC_1: SC1, SC_2: SC2, SC_3: SC3, T_01: T01, T_02: T02, T_09: T09, T_14: T14, T_15: T15,
        T_32: T32, T_34: T34, T_35: T35, T_36: T36, T_37: T37, T_42: T42, T_90: T90, TL_1: TL1,
        TU_2: TU2, U_01: U01, U_09: U09, U_10: U10, U_11: U11, U_13: U13, U_17: U17, U_18: U18,
        U_19: U19, U_1_A: U1A, U_1_Q: U1Q, U_1_V: U1V, U_21: U21, U_22: U22, U_23: U23, U_24: U24,
        U_27: U27, U_2_G: U2G, U_2_R: U2R, U_30: U30, U_32: U32, U_36: U36, U_38: U38, U_41: U41,
        U_42: U42, U_43: U43, U_44: U44, U_45: U45, U_46: U46, U_47: U47, U_48: U48, U_49: U49,
        U_50: U50, U_51: U51, U_52: U52, U_53: U53, U_54: U54, U_55: U55, U_56: U56, U_57: U57,
        U_58: U58, U_59: U59, U_60: U60, U_61: U61, U_62: U62, U_65: U65, U_66: U66, U_75: U75,
        U_79: U79, U_81: U81, U_82: U82, U_83: U83, U_84: U84, U_87: U87, U_90: U90, UA_1: UA1,
        UC_1: UC1, UC_6: UC6, UC_7: UC7, UD_1: UD1, UH_1: UH1, UL_1: UL1, UR_3: UR3, UR_6: UR6,
        UR_8: UR8, US_3: US3, US_4: US4, UT_1: UT1, UT_2: UT2, VF_1: VF1, X_01: X01, X_02: X02
        }
