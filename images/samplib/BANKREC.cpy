      * BANKREC - a record of the file ACCOUNTS.
       01  ACCOUNT.
           05  ACCOUNT-NUMBER          PIC X(4).
           05  ACCOUNT-HOLDER          PIC X(20).
           05  ACCOUNT-BALANCE         PIC 9(7)V99.
