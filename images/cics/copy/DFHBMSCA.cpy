      * DFHBMSCA - values for the attribute fields of a map.
       01  DFHBMSCA.
      * Field attributes, for the A field.
           02  DFHBMUNP PIC X VALUE X'40'.  *> Unprotected
           02  DFHBMUNN PIC X VALUE X'50'.  *> Numeric
           02  DFHBMPRO PIC X VALUE X'60'.  *> Protected
           02  DFHBMASK PIC X VALUE X'F0'.  *> Skipped
           02  DFHBMBRY PIC X VALUE X'C8'.  *> Bright
           02  DFHBMDAR PIC X VALUE X'4C'.  *> Dark
           02  DFHBMFSE PIC X VALUE X'C1'.  *> Modified
           02  DFHBMPRF PIC X VALUE X'61'.  *> Protected, modified
           02  DFHBMASF PIC X VALUE X'F1'.  *> Skipped, modified
           02  DFHBMASB PIC X VALUE X'F8'.  *> Skipped, bright
           02  DFHUNNOD PIC X VALUE X'4D'.  *> Dark, modified
           02  DFHUNIMD PIC X VALUE X'C9'.  *> Bright, modified
           02  DFHUNNUM PIC X VALUE X'D1'.  *> Numeric, modified
           02  DFHUNNUB PIC X VALUE X'D8'.  *> Numeric, bright
           02  DFHUNINT PIC X VALUE X'D9'.  *> The same, modified
           02  DFHUNNON PIC X VALUE X'5D'.  *> Numeric, dark, modified
           02  DFHPROTI PIC X VALUE X'E8'.  *> Protected, bright
           02  DFHPROTN PIC X VALUE X'6C'.  *> Protected, dark
      * Input flags, for the F field.
           02  DFHBMEOF PIC X VALUE X'80'.  *> Erased
           02  DFHBMCUR PIC X VALUE X'02'.  *> Holds the cursor
           02  DFHBMEC  PIC X VALUE X'82'.  *> Both
      * Colours, for the C field. DFHDFT overrides the map with none.
           02  DFHDFT   PIC X VALUE X'FF'.
           02  DFHDFCOL PIC X VALUE X'00'.
           02  DFHBLUE  PIC X VALUE X'F1'.
           02  DFHRED   PIC X VALUE X'F2'.
           02  DFHPINK  PIC X VALUE X'F3'.
           02  DFHGREEN PIC X VALUE X'F4'.
           02  DFHTURQ  PIC X VALUE X'F5'.
           02  DFHYELLO PIC X VALUE X'F6'.
           02  DFHNEUTR PIC X VALUE X'F7'.
      * Highlighting, for the H field.
           02  DFHDFHI  PIC X VALUE X'00'.
           02  DFHBLINK PIC X VALUE X'F1'.
           02  DFHREVRS PIC X VALUE X'F2'.
           02  DFHUNDLN PIC X VALUE X'F4'.
      * Validation (V), symbol sets (P), outlines (U), background (T).
           02  DFHMFIL  PIC X VALUE X'04'.
           02  DFHMENT  PIC X VALUE X'02'.
           02  DFHMFE   PIC X VALUE X'06'.
           02  DFHMT    PIC X VALUE X'01'.
           02  DFHMFT   PIC X VALUE X'05'.
           02  DFHMET   PIC X VALUE X'03'.
           02  DFHMFET  PIC X VALUE X'07'.
           02  DFHBASE  PIC X VALUE X'00'.
           02  DFHDFFR  PIC X VALUE X'00'.
           02  DFHUNDER PIC X VALUE X'01'.
           02  DFHRIGHT PIC X VALUE X'02'.
           02  DFHOVER  PIC X VALUE X'04'.
           02  DFHLEFT  PIC X VALUE X'08'.
           02  DFHBOX   PIC X VALUE X'0F'.
           02  DFHTRANS PIC X VALUE X'F0'.
           02  DFHOPAQ  PIC X VALUE X'FF'.
      * Orders and attribute types of the data stream.
           02  DFHBMPEM PIC X VALUE X'19'.
           02  DFHBMPNL PIC X VALUE X'15'.
           02  DFHBMPFF PIC X VALUE X'0C'.
           02  DFHBMPCR PIC X VALUE X'0D'.
           02  DFHSA    PIC X VALUE X'28'.
           02  DFHERROR PIC X VALUE X'3F'.
           02  DFHALL   PIC X VALUE X'00'.
           02  DFH3270  PIC X VALUE X'C0'.
           02  DFHVAL   PIC X VALUE X'C1'.
           02  DFHOUTLN PIC X VALUE X'C2'.
           02  DFHHLT   PIC X VALUE X'41'.
           02  DFHCOLOR PIC X VALUE X'42'.
           02  DFHPS    PIC X VALUE X'43'.
           02  DFHBKTRN PIC X VALUE X'46'.
      * Move an F field here to test it.
           02  DFHBMFLG PIC X.
               88  DFHERASE VALUE X'80' X'82'.
               88  DFHCURSR VALUE X'02' X'82'.
